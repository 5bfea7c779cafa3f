using System.CommandLine;
using ClockExchange.Cli.Live;
using ClockExchange.Series;
using ClockExchange.Server.Hosting;

namespace ClockExchange.Cli.Commands;

internal sealed class MoveCommand : ClockxCommand
{
    private readonly Shell shell;
    private readonly Option<string?> data = LiveWork.Data();

    public MoveCommand(Shell shell)
        : base(
            "move",
            $"Move a stopped exchange to the PostgreSQL database in {Connections.PostgresVariable}.",
            "move --data /var/lib/clockx")
    {
        this.shell = shell;
        AddAll(data);
    }

    protected override void Run(ParseResult line) => LiveWork.Run(async () =>
    {
        var folder = line.GetValue(data) ?? LiveWork.DefaultData;
        var postgres = Connections.Postgres
            ?? throw new InputException(
                $"Set {Connections.PostgresVariable} to the connection string of an empty PostgreSQL database.");
        var tables = await DataFolder.MoveTo(folder, postgres, shell.Cancellation);
        var counts = string.Join(", ", tables.Select(table => $"{table.Table.ToLowerInvariant()}: {table.Rows}"));
        shell.Note($"Copied and checked {counts}.");
        shell.Note($"Now run 'clockx serve' with {Connections.PostgresVariable} set. Keep {folder} as a backup only.");
    });
}
