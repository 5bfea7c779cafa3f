using ClockExchange.Reports.Networks;
using ClockExchange.Studies.Days;
using static ClockExchange.Reports.Terminal;

namespace ClockExchange.Reports.Days;

/// <summary>What a market of households, or of many days, comes to, as a person reads it in a terminal.</summary>
public static class PeriodSummary
{
    /// <summary>What the saving of <c>clear</c> is, and is not.</summary>
    internal const string Ceiling =
        "Nobody knows tomorrow's load and weather: 'clockx backtest' shows what is left of this ceiling under forecasts.";

    private const int MostMembers = 40;

    public static void Write(TextWriter writer, Period period)
    {
        writer.WriteLine($"{Escape(period.First.Scenario.Name)}: {Scope(period)}");
        writer.WriteLine();
        Table(writer, period.Statements.Take(MostMembers)
            .Select(each => (string[])
            [
                each.Member.Name, Number(each.Member.Bought, 1), Number(each.Member.Sold, 1), Money(each.Total),
                Money(each.TotalAlone), Money(each.Saving),
            ])
            .Prepend(["Member", "Bought", "Sold", "Bill", "Alone", "Saving"]));
        if (period.Members.Length > MostMembers)
        {
            writer.WriteLine($"... and {Number(period.Members.Length - MostMembers, 0)} more; --out DIR writes every bill.");
        }

        writer.WriteLine();
        Table(writer, Facts(period).Select(fact => (string[])[fact.Name, fact.Text]), text: true);
        if (period.HasHouseholds)
        {
            writer.WriteLine();
            writer.WriteLine(Ceiling);
        }
    }

    public static string Scope(Period period) => $"{Count(period.Members.Length, "member")}, "
        + $"{Dates.Of(period) ?? Count(period.Days[0].Products.Length, "product")}, rule {period.First.Rule}";

    /// <summary>The currency, to follow an amount.</summary>
    public static string Unit(Period period) => period.First.Scenario.Currency is { } code ? " " + code : "";

    /// <summary>The main results in words. The report shows the same.</summary>
    public static IEnumerable<(string Name, string Text)> Facts(Period period)
    {
        var (unit, energy, (cost, saving)) = (Unit(period), period.Energy, period.Billed);
        if (period.HasHouseholds)
        {
            var share = cost + saving > 0 && cost >= 0 ? $" ({Percent((double)(saving / (cost + saving)), 1)})" : "";
            yield return ("Saving", $"{Money(saving)}{unit}{share}, the ceiling with perfect knowledge");
            yield return ("Households pay", $"{Money(cost)}{unit}, and {Money(cost + saving)}{unit} without the market");
        }
        else
        {
            yield return ("Welfare", Number(period.Welfare) + unit);
        }

        var allHomes = period.Members.All(member => member.CostAlone is not null);
        var importedAlone = allHomes ? $", and {Number(energy.ImportedAlone, 1)} kWh without the market" : "";
        string[] worseOff = [.. period.Members.Where(member => member.DaysWorseOff > 0).Select(member => member.Name)];
        var when = period.Days.Count == 1 ? "" : worseOff.Length == 0 ? ", on any day" : ", on at least one day";
        yield return ("Traded locally", $"{Number(energy.Local, 1)} kWh");
        yield return ("From suppliers", $"{Number(energy.Imported, 1)} kWh{importedAlone}");
        yield return ("Rounds", Rounds(period));
        yield return ("Left to gain", period.WelfareLossBound is { } bound ? $"at most {UpperBound(bound)}{unit}" : "not proven");
        yield return ("Worse off", ClearingSummary.Names(worseOff) + when);
        foreach (var fact in NetworkSummary.Facts(period))
        {
            yield return fact;
        }

        if (period.Inconsistent.Count > 0)
        {
            yield return ("Inconsistent", ClearingSummary.Names([.. period.Inconsistent]));
        }
    }

    private static string Rounds(Period period) => period.Days is [var only]
        ? $"{only.Rounds}, {Ending(only.Status)}"
        : $"{Number(period.Days.Average(day => day.Rounds), 1)} a day; "
            + $"{period.Days.Count(day => day.Status == AuctionStatus.Converged)} of {period.Days.Count} days converged";

    private static string Ending(AuctionStatus status) => status switch
    {
        AuctionStatus.Converged => "converged",
        AuctionStatus.Stalled => "until more brought nothing",
        _ => "the limit",
    };
}
