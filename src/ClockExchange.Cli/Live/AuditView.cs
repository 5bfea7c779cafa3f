using ClockExchange.Reports;
using ClockExchange.Server.Audit;
using ClockExchange.Server.Record;

namespace ClockExchange.Cli.Live;

/// <summary>Prints what an audit found.</summary>
internal static class AuditView
{
    private const int MostShown = 20;

    public static void Write(TextWriter text, AuditReport report)
    {
        if (report.Ledger is { Opened: var opened } ledger)
        {
            text.WriteLine(Invariant($"Auction {opened.Auction} for {opened.Delivery.Day:O}: {Status(ledger)}"));
            text.WriteLine($"{Terminal.Count(ledger.Seats.Length, "member")}, {Terminal.Count(ledger.Rounds.Count, "round")}, "
                + $"{Terminal.Count(Answers(ledger), "answer")}; last hash {ledger.Head.Hash}\n");
        }

        foreach (var (check, claim, problems) in report.Findings)
        {
            var nothing = check == "key" ? ": nothing was billed" : ": nothing was awarded";
            var skipped = report.Ledger is null ? "" : nothing;
            text.WriteLine(problems is null ? $"skipped  {claim}{skipped}" : $"{(problems is [] ? "ok" : "FAILED"),-9}{claim}");
            foreach (var problem in (problems ?? []).Take(MostShown))
            {
                text.WriteLine($"           {Terminal.Escape(problem)}");
            }

            if (problems?.Length > MostShown)
            {
                text.WriteLine($"           and {problems.Length - MostShown} more; --json lists all");
            }
        }

        foreach (var warning in report.Warnings)
        {
            text.WriteLine($"warning  {Terminal.Escape(warning)}");
        }
    }

    public static void WriteJson(Stream stream, AuditReport report) => Json.WriteDocument(stream, json =>
    {
        json.WriteBoolean("passed", report.Passed);
        if (report.Ledger is { Opened: var opened } ledger)
        {
            json.WriteString("auction", opened.Auction);
            json.WriteString("day", Invariant($"{opened.Delivery.Day:O}"));
            json.WriteString("status", Status(ledger));
            json.WriteNumber("members", ledger.Seats.Length);
            json.WriteNumber("rounds", ledger.Rounds.Count);
            json.WriteNumber("answers", Answers(ledger));
            json.WriteString("hash", ledger.Head.Hash);
        }

        json.WriteObjects("checks", report.Findings, finding =>
        {
            json.WriteString("name", finding.Check);
            json.WriteString("status", finding.Problems switch { null => "skipped", [] => "passed", _ => "failed" });
            json.Write("problems", finding.Problems ?? []);
        });
        json.Write("warnings", report.Warnings);
    });

    private static string Status(Ledger ledger) => ledger.Standing.Status.ToString().ToLowerInvariant();

    private static int Answers(Ledger ledger) => ledger.Seats.Sum(seat => seat.Answers.Count);
}
