using System.CommandLine;
using ClockExchange.Cli.Live;
using ClockExchange.Reports;
using ClockExchange.Series;
using ClockExchange.Server.Hosting;

namespace ClockExchange.Cli.Commands;

internal sealed class BackupCommand : ClockxCommand
{
    private readonly Shell shell;
    private readonly Option<string?> data = LiveWork.Data();
    private readonly Option<string?> target = Flags.Path(
        "--out", "DIR", "A new folder for the copy. 'serve --data' runs on it as it is.");

    public BackupCommand(Shell shell)
        : base("backup", "Copy an exchange's database, also while it runs.", "backup --out backups/2026-06-21")
    {
        this.shell = shell;
        target.Required = true;
        AddAll(data, target);
    }

    protected override void Run(ParseResult line) => LiveWork.Run(() =>
    {
        if (Connections.Postgres is not null && line.GetValue(data) is null)
        {
            throw new InputException(
                $"{Connections.PostgresVariable} is set. Back PostgreSQL up with pg_dump, or name a data folder with --data.");
        }

        var folder = line.GetValue(target) ?? "";
        OutputFile.CheckFolder(folder);
        shell.Note($"Wrote {DataFolder.BackUp(line.GetValue(data) ?? LiveWork.DefaultData, folder)}");
        return Task.CompletedTask;
    });
}
