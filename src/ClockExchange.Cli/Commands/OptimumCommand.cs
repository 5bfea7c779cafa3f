using System.CommandLine;

namespace ClockExchange.Cli.Commands;

internal sealed class OptimumCommand(Shell shell)
    : ClockxCommand("optimum", "Solve the market with full information.", "optimum examples/market.json")
{
    protected override void Run(ParseResult line) => shell.Note("This command is not built yet.");
}
