using System.CommandLine;

namespace ClockExchange.Cli.Commands;

/// <summary>A command with examples for its help.</summary>
internal abstract class ClockxCommand : Command
{
    protected ClockxCommand(string name, string description, params string[] examples)
        : base(name, description)
    {
        Examples = examples;
        SetAction(Run);
    }

    public string[] Examples { get; }

    protected abstract void Run(ParseResult line);

    protected void AddAll(params Option[] options) => Array.ForEach(options, Add);
}
