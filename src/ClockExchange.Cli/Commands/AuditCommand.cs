using System.CommandLine;
using ClockExchange.Cli.Live;
using ClockExchange.Series;
using ClockExchange.Server.Audit;

namespace ClockExchange.Cli.Commands;

internal sealed class AuditCommand : ClockxCommand
{
    private readonly Shell shell;
    private readonly Argument<string> file = new("FILE") { Description = "An auction's record, as the exchange exports or archives it." };
    private readonly Option<string?> hash = Flags.Parsed<string?>(
        "--hash", "HASH", "A hash from a receipt or the server's log, which the record must hold.", text =>
            (text.ToLowerInvariant(), text.Length == 64 && text.All(char.IsAsciiHexDigit) ? null : "64 hexadecimal digits"));

    private readonly Option<bool> json = Flags.Json();

    public AuditCommand(Shell shell)
        : base(
            "audit",
            "Check an exported auction: its record, its awards and its books.",
            "audit auction.jsonl",
            "audit auction.jsonl --json")
    {
        this.shell = shell;
        Add(file);
        AddAll(hash, json);
    }

    protected override void Run(ParseResult line) => LiveWork.Run(async () =>
    {
        var path = line.GetRequiredValue(file);
        try
        {
            var bytes = InputFile.ReadBytes(path, Auditor.LargestExport);
            var export = InputFile.Text(path, Auditor.IsZipped(bytes.Span) ? Auditor.Unzip(bytes) : bytes);
            var report = await Auditor.Audit(export, line.GetValue(hash));
            shell.Print(
                line.GetValue(json), stream => AuditView.WriteJson(stream, report), text => AuditView.Write(text, report));
            if (!report.Passed)
            {
                throw new InvalidDataException($"{path}: the audit has failed.");
            }
        }
        catch (FormatException error)
        {
            throw new InputException($"{path}:1: {error.Message}.");
        }
    });
}
