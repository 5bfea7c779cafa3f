using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using ClockExchange.Cli.Commands;

namespace ClockExchange.Cli;

/// <summary>The usual help, followed by a command's examples, or by the first example of every command.</summary>
internal sealed class HelpWithExamples(HelpAction usual) : SynchronousCommandLineAction
{
    public override bool ClearsParseErrors => true;

    public override int Invoke(ParseResult parseResult)
    {
        var status = usual.Invoke(parseResult);
        var command = parseResult.CommandResult.Command;
        var examples = command is ClockxCommand own
            ? own.Examples
            : command.Subcommands.OfType<ClockxCommand>().Select(each => each.Examples[0]);
        var output = parseResult.InvocationConfiguration.Output;
        output.WriteLine("Examples:");
        foreach (var example in examples)
        {
            output.WriteLine($"  clockx {example}");
        }

        return status;
    }
}
