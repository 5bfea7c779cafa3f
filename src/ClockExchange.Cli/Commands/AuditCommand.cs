using System.CommandLine;

namespace ClockExchange.Cli.Commands;

internal sealed class AuditCommand(Shell shell)
    : ClockxCommand("audit", "Check an exported auction.", "audit auction.jsonl")
{
    protected override void Run(ParseResult line) => shell.Note("This command is not built yet.");
}
