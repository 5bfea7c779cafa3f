using System.CommandLine;

namespace ClockExchange.Cli.Commands;

internal sealed class AgentCommand(Shell shell)
    : ClockxCommand("agent", "Bid for one household.", "agent home.yaml")
{
    protected override void Run(ParseResult line) => shell.Note("This command is not built yet.");
}
