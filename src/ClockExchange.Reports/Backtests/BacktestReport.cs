using ClockExchange.Reports.Networks;
using ClockExchange.Reports.Page;
using ClockExchange.Studies.Backtests;
using static ClockExchange.Reports.Terminal;

namespace ClockExchange.Reports.Backtests;

/// <summary>A backtest as one HTML file, which has no script and loads nothing.</summary>
internal sealed class BacktestReport(Backtest backtest, Html html)
{
    private const int MostMembers = 2000;

    private readonly BacktestBill[] bills = BacktestBill.All(backtest);

    public static void Write(Stream stream, Backtest backtest) =>
        Html.WritePage(stream, $"{backtest.Name}: backtest", html => new BacktestReport(backtest, html).Body());

    private void Body()
    {
        Headline();
        Members();
        var charts = new BacktestCharts(backtest);
        html.Text("h2", "Day by day");
        html.Charts(charts.OverTime());
        html.Text("h2", "By the time of day");
        html.Charts(charts.MeanDay());
        html.Warnings(backtest.Warnings);
    }

    private void Headline()
    {
        html.Text("h1", backtest.Name);
        html.Text("p", BacktestSummary.Scope(backtest), "note");
        html.Text("p", $"{BacktestSummary.Saving(backtest)} {BacktestSummary.Verdict(backtest)}", "lead");
        var rows = BacktestSummary.Comparison(backtest).ToList();
        html.Table([.. rows[0].Select(title => (title, (string?)null))], rows.Skip(1));
        html.Text(
            "p",
            "With no community, cars and heat pumps run when their own tariff is cheap, and batteries serve their own home. "
                + "Plain sharing is the same behaviour, with energy shared afterwards by the meters. In the auction, members bid "
                + "from forecasts and are billed from the meters. Hindsight is the ceiling: nobody knows tomorrow.",
            "note");
        if (BacktestNetwork.Table(backtest) is [var titles, .. var overloads])
        {
            html.Table([.. titles.Select(title => (title, (string?)null))], overloads);
        }

        html.Facts(BacktestSummary.Facts(backtest));
        if (backtest.Warnings.Length > 0)
        {
            html.Text("p", $"See the {Count(backtest.Warnings.Length, "warning")} at the end of this page.", "note");
        }
    }

    private void Members()
    {
        (string Title, string? Style, Func<IEnumerable<BacktestBill>, string> Sum)[] columns =
        [
            ("Saving", "sum", some => Money(some.Sum(bill => bill.Saving))),
            ("kWh from members", null, some => Number(some.Sum(bill => bill.Member.SharedBought), 1)),
            ("kWh to members", null, some => Number(some.Sum(bill => bill.Member.SharedSold), 1)),
            ("Due to the community", "wide", some => Money(some.Sum(bill => bill.Member.BilledDue))),
            ("Its supplier bills", "wide", some => Money(some.Sum(bill => bill.Supplier))),
            ("Pays", "sum", some => Money(some.Sum(bill => bill.Total))),
            ("With no community", "wide", some => Money(some.Sum(bill => bill.Alone))),
        ];
        html.Text("h2", backtest.Currency is { } code ? $"Each member, in {code}" : "Each member");
        html.Text("p", "A negative amount is paid to the member. What is due includes any local fee.", "note");
        html.Table(
            [("Member", null), .. columns.Select(column => (column.Title, column.Style))],
            bills.Take(MostMembers).Select(bill => (string[])[bill.Member.Name, .. columns.Select(column => column.Sum([bill]))]),
            ["All", .. columns.Select(column => column.Sum(bills))]);
        html.More(bills.Length, MostMembers, "bills.csv has them all");
    }
}
