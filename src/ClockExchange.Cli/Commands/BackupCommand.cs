using System.CommandLine;

namespace ClockExchange.Cli.Commands;

internal sealed class BackupCommand(Shell shell)
    : ClockxCommand("backup", "Copy an exchange's database.", "backup --out copy.db")
{
    protected override void Run(ParseResult line) => shell.Note("This command is not built yet.");
}
