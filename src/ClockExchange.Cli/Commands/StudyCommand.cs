using System.CommandLine;

namespace ClockExchange.Cli.Commands;

internal sealed class StudyCommand(Shell shell)
    : ClockxCommand("study", "Repeat the paper's experiments.", "study all")
{
    protected override void Run(ParseResult line) => shell.Note("This command is not built yet.");
}
