using ClockExchange.Billing;
using ClockExchange.Reports.Days;
using ClockExchange.Reports.Networks;
using ClockExchange.Studies.Days;
using static ClockExchange.Reports.Terminal;

namespace ClockExchange.Reports.Page;

/// <summary>The results of a period as one HTML file, which has no script and loads nothing.</summary>
public sealed class Report(Period period, RuleComparison rules, Html html)
{
    private const int MostBills = 2000;
    private const int MostSchedules = 300;

    private readonly DayCharts charts = new(period.First, period.Days[0]);
    private readonly string unit = PeriodSummary.Unit(period);

    public static void Write(Stream stream, Period period, RuleComparison rules) => Html.WritePage(
        stream, $"{period.First.Scenario.Name}: local market report", html => new Report(period, rules, html).Body());

    private void Body()
    {
        Headline();
        if (period.Days.Count > 1)
        {
            html.Text("h2", "Day by day");
            html.Charts(PeriodCharts.Of(period));
        }

        html.Text("h2", period.Days.Count > 1 ? $"The first day, {Dates.Of(period.Days[0].Day)}" : "Prices and trade");
        html.Charts(charts.Market());
        if (period.First.Network is { } network)
        {
            new NetworkSection(network, charts.Time, period.First.Scenario.Currency)
                .Write(html, period.Days.Count > 1 ? "The network on the first day" : "The network");
        }

        Rules();
        Bills();
        Members();
    }

    private void Headline()
    {
        html.Text("h1", period.First.Scenario.Name);
        html.Text("p", PeriodSummary.Scope(period), "note");
        if (period.HasHouseholds)
        {
            var saving = period.Billed.Saving;
            var span = period.Days.Count > 1 ? $" in {Count(period.Days.Count, "day")}" : "";
            html.Text("p", saving >= 0
                ? $"With perfect knowledge, a local market saves the households {Money(saving)}{unit}{span}."
                : $"This market costs the households {Money(-saving)}{unit} more{span} than none.", "lead");
            html.Text("p", PeriodSummary.Ceiling, "note");
        }

        html.Facts(PeriodSummary.Facts(period));
        html.Warnings(period.Warnings);
    }

    private void Rules()
    {
        var gain = period.HasHouseholds ? "Saving" : "Welfare";
        html.Text("h2", period.Days.Count > 1 ? "Price rules and convergence on the first day" : "Price rules and convergence");
        html.Table(
            [("Rule", null), ("Rounds", null), (gain, null), ("Left to gain", null), ("Worse off", null)],
            rules.Results.Select(result => (string[])
            [
                result.Rule, Number(result.Rounds, 0), Number(period.HasHouseholds ? result.Saving : result.Welfare),
                result.WelfareLossBound is { } bound ? UpperBound(bound) : "not proven", Number(result.WorseOff, 0),
            ]));
        html.Text(
            "p",
            "cce and mlcce are the rules of S. Singhal and L. Mitridati (PSCC 2026). What is left to gain is a bound, "
                + "proven from the members' answers alone. The imbalance index stays above 0 where trade with the grid is best."
                + (rules.Skipped is [] ? "" : $" Not run: {string.Join(", ", rules.Skipped)}; --compare all runs every rule."),
            "note");
        html.Charts(charts.Convergence(rules));
    }

    private void Bills()
    {
        var columns = period.HasHouseholds ? BillTable.Columns : BillTable.Columns[..5];
        var (rows, external) = (period.Statements, Money(Cents.Round(period.ExternalCost)) + unit);
        html.Text("h2", unit.Length > 0 ? $"Bills in{unit}" : "Bills");
        html.Text(
            "p",
            $"A negative amount is paid to the member. The payments to the operator add up to its grid bill, {external}.",
            "note");
        html.Table(
            [("Member", null), .. columns.Select(column => (column.Title, StyleOf(column.Key)))],
            rows.Take(MostBills)
                .Select(row => (string[])[row.Member.Name, .. columns.Select(column => Money(column.Amount(row)))]),
            ["All", .. columns.Select(column => Money(rows.Sum(column.Amount)))]);
        html.More(rows.Length, MostBills, "bills.csv has them all");
    }

    /// <summary>A narrow screen keeps only the sums. Each member's own part of the page has every line.</summary>
    private string? StyleOf(string column) => column switch
    {
        "cost" or "saving" => "sum",
        "costAlone" => null,
        "payment" when !period.HasHouseholds => "sum",
        _ => "wide",
    };

    private void Members()
    {
        html.Text("h2", "Each member's schedule and bill");
        foreach (var (statement, day) in period.Statements.Zip(period.First.Members).Take(MostSchedules))
        {
            var member = statement.Member;
            var columns = day.Home is null ? BillTable.Columns[..5] : BillTable.Columns;
            (string, string)[] lines =
            [
                ("Bought", Number(member.Bought, 1) + (day.Home is null ? "" : " kWh")),
                ("Sold", Number(member.Sold, 1) + (day.Home is null ? "" : " kWh")),
                .. columns.Select(column => (column.Title, Money(column.Amount(statement)) + unit)),
            ];
            html.Within("details", () =>
            {
                html.Within("summary", () =>
                {
                    html.Text("bdi", member.Name);
                    var verb = statement.Total < 0 ? "gets" : "pays";
                    html.Text("span", $"{verb} {Money(Math.Abs(statement.Total))}{unit}", "note");
                });
                html.Within("div", () =>
                {
                    html.Chart(charts.Schedule(day));
                    html.Facts(lines, "bill");
                }, "pair");
            });
        }

        html.More(period.Members.Length, MostSchedules, "clearing a single day writes every schedule into result.json");
    }
}
