using ClockExchange.Billing;
using ClockExchange.Reports.Days;
using ClockExchange.Reports.Networks;
using ClockExchange.Studies.Backtests;
using static ClockExchange.Reports.Terminal;

namespace ClockExchange.Reports.Backtests;

/// <summary>A backtest as a person reads it in a terminal. The report shows the same words.</summary>
public static class BacktestSummary
{
    private const int MostMembers = 60;

    /// <summary>Costs that differ by less show as the same.</summary>
    private const double HalfCent = 0.005;

    /// <summary>An auction that adds less than this share to what plain sharing saves is not worth running.</summary>
    private const double WorthRunning = 0.01;

    public static void Write(TextWriter writer, Backtest backtest)
    {
        writer.WriteLine($"{Escape(backtest.Name)}: {Scope(backtest)}");
        writer.WriteLine();
        Table(writer, Comparison(backtest));
        writer.WriteLine();
        writer.WriteLine(Saving(backtest));
        writer.WriteLine(Verdict(backtest));
        writer.WriteLine();
        if (BacktestNetwork.Table(backtest) is [_, ..] overloads)
        {
            Table(writer, overloads, text: true);
            writer.WriteLine();
        }

        var bills = BacktestBill.All(backtest);
        Table(writer, bills.Take(MostMembers)
            .Select(bill => (string[])
            [
                bill.Member.Name, Money(bill.Saving), Number(bill.Member.SharedBought, 1), Number(bill.Member.SharedSold, 1),
                Money(bill.Total), Money(bill.Alone),
            ])
            .Prepend(["Member", "Saving", "kWh from members", "kWh to members", "Pays", "Alone"]));
        if (bills.Length > MostMembers)
        {
            writer.WriteLine($"... and {Number(bills.Length - MostMembers, 0)} more; --out DIR writes every bill.");
        }

        writer.WriteLine();
        Table(writer, Facts(backtest).Select(fact => (string[])[fact.Name, fact.Text]), text: true);
    }

    internal static string Scope(Backtest backtest)
    {
        var dates = backtest.Days is [var first, .., var last]
            ? $"{Dates.Of(first.Day)} to {Dates.Of(last.Day)}"
            : Dates.Of(backtest.Days[0].Day);
        var settings = backtest.Settings;
        return $"{Count(backtest.Members.Length, "member")}, {dates}, settlement {Name(settings.Settlement)}, "
            + $"rule {settings.Rule}{(settings.Hedges ? "" : ", no hedge")}";
    }

    internal static string Name(SettlementRule settlement) => settlement.ToString().ToLowerInvariant();

    /// <summary>The currency, to follow an amount.</summary>
    internal static string Unit(Backtest backtest) => backtest.Currency is { } code ? " " + code : "";

    /// <summary>The four costs, under a row of titles.</summary>
    internal static IEnumerable<string[]> Comparison(Backtest backtest)
    {
        var costs = backtest.Costs;
        var possible = costs.Alone - (costs.Hindsight ?? costs.Alone);
        var columns = possible > HalfCent ? 4 : 3;
        string[] Row(string name, double cost) => new[]
        {
            name, Money(Cents.Round(cost)), Number(Difference(costs.Alone, cost)), Percent((costs.Alone - cost) / possible, 0),
        }[..columns];

        yield return new[] { "", $"Cost{Unit(backtest)}", "Saving", "Of the possible" }[..columns];
        yield return Row("No community", costs.Alone);
        yield return Row("Plain sharing", costs.Sharing);
        yield return Row("Auction on forecasts", costs.Auction);
        if (costs.Hindsight is { } hindsight)
        {
            yield return Row("Auction with hindsight", hindsight);
        }
    }

    internal static string Saving(Backtest backtest)
    {
        var costs = backtest.Costs;
        var saving = Difference(costs.Alone, costs.Auction);
        var amount = Number(Math.Abs(saving)) + Unit(backtest);
        var share = costs.Alone > 0 && costs.Auction >= 0 ? $" ({Percent(Math.Abs(saving) / costs.Alone, 1)})" : "";
        var span = Count(backtest.Days.Count, "day");
        return saving >= 0
            ? $"With the exchange, the members save {amount}{share} in {span}."
            : $"With the exchange, the members pay {amount}{share} more in {span} than with no community.";
    }

    /// <summary>Whether the auction is worth running, since sharing alone needs none.</summary>
    internal static string Verdict(Backtest backtest)
    {
        var lead = Difference(backtest.Costs.Sharing, backtest.Costs.Auction);
        var amount = Number(Math.Abs(lead)) + Unit(backtest);
        return lead switch
        {
            > HalfCent when lead < WorthRunning * (backtest.Costs.Alone - backtest.Costs.Sharing) =>
                $"The auction beats plain sharing by only {amount}. Sharing alone would do.",
            > HalfCent => $"The auction beats plain sharing by {amount}.",
            >= -HalfCent => "The auction does not beat plain sharing here, and costs no more. Sharing alone would do.",
            _ when backtest.Settings.Settlement == SettlementRule.Tariff =>
                $"The auction costs {amount} more than plain sharing. Try --settlement firm, which shares forecast errors.",
            _ => $"The auction does not beat plain sharing here: it costs {amount} more. Share without it.",
        };
    }

    internal static IEnumerable<(string Name, string Text)> Facts(Backtest backtest)
    {
        var imported = backtest.Members.Sum(member => member.Imported);
        var shared = backtest.Days.Sum(day => day.Shared);
        var auctions = backtest.Days.Where(day => day.Rounds > 0).ToList();
        var without = backtest.Days.Count - auctions.Count;
        var ofImports = imported > 0 ? $", {Percent(shared / imported, 0)} of all imports" : "";
        var exceptions = without > 0 ? $"; no auction on {Count(without, "day")}" : "";
        string[] Names(Func<BacktestMember, bool> chosen) => [.. backtest.Members.Where(chosen).Select(each => each.Name)];

        yield return ("Shared", $"{Number(shared, 1)} kWh{ofImports}");
        yield return ("Rounds", auctions.Count == 0
            ? "none, since nobody bid"
            : $"{Number(auctions.Average(day => day.Rounds), 1)} a day{exceptions}");
        yield return ("Pay more than alone", ClearingSummary.Names(Names(member => member.Cost > member.CostAlone + HalfCent)));
        yield return ("Pay more than their tariff",
            ClearingSummary.Names(Names(member => member.Cost > member.CostAtTariff + HalfCent)));
    }

    /// <summary>The difference of two amounts as they are shown, so that a reader's own subtraction agrees.</summary>
    private static double Difference(double from, double less) => (double)(Cents.Round(from) - Cents.Round(less));
}
