using System.CommandLine;

namespace ClockExchange.Cli.Commands;

internal sealed class SeriesCommand(Shell shell)
    : ClockxCommand("series", "Show how a time-series file is understood.", "series meter.csv")
{
    protected override void Run(ParseResult line) => shell.Note("This command is not built yet.");
}
