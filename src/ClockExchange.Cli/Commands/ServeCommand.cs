using System.CommandLine;

namespace ClockExchange.Cli.Commands;

internal sealed class ServeCommand(Shell shell)
    : ClockxCommand("serve", "Run the live exchange.", "serve --demo")
{
    protected override void Run(ParseResult line) => shell.Note("This command is not built yet.");
}
