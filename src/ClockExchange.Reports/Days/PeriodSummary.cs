using ClockExchange.Studies.Days;
using static ClockExchange.Reports.Terminal;

namespace ClockExchange.Reports.Days;

/// <summary>What a market of households, or of many days, comes to, as a person reads it in a terminal.</summary>
internal static class PeriodSummary
{
    private const int MostMembers = 40;

    public static void Write(TextWriter writer, Period period)
    {
        writer.WriteLine($"{Escape(period.First.Scenario.Name)}: {Scope(period)}");
        writer.WriteLine();
        Table(writer, period.Members.Zip(period.Bills).Take(MostMembers)
            .Select(each => (string[])
            [
                each.First.Name, Number(each.First.Bought, 1), Number(each.First.Sold, 1), Money(each.Second.Total),
                Money(BillTable.Alone(each.First)), Money(BillTable.Alone(each.First) - each.Second.Total),
            ])
            .Prepend(["Member", "Bought", "Sold", "Bill", "Alone", "Saving"]));
        if (period.Members.Length > MostMembers)
        {
            writer.WriteLine($"... and {Number(period.Members.Length - MostMembers, 0)} more; --out DIR writes every bill.");
        }

        writer.WriteLine();
        Table(writer, Facts(period).Select(fact => (string[])[fact.Name, fact.Text]), text: true);
    }

    public static string Scope(Period period) => string.Join(", ", new[]
    {
        Count(period.Members.Length, "member"), Dates.Of(period) ?? Count(period.Days[0].Products.Length, "product"), $"rule {period.First.Rule}",
    });

    /// <summary>The main results in words. The report shows the same.</summary>
    public static IEnumerable<(string Name, string Text)> Facts(Period period)
    {
        var (unit, energy, (cost, alone)) = (period.First.Scenario.Currency is { } code ? " " + code : "", period.Energy, period.Billed);
        if (period.HasHouseholds)
        {
            var share = alone > 0 && cost >= 0 ? $" ({Percent((double)((alone - cost) / alone), 1)})" : "";
            yield return ("Saving", $"{Money(alone - cost)}{unit}{share}");
            yield return ("Households pay", $"{Money(cost)}{unit}, and {Money(alone)}{unit} without the market");
        }
        else
        {
            yield return ("Welfare", Number(period.Welfare) + unit);
        }

        yield return ("Traded locally", $"{Number(energy.Local, 1)} kWh");
        yield return ("From suppliers", $"{Number(energy.Imported, 1)} kWh"
            + (period.Members.All(member => member.CostAlone is not null) ? $", and {Number(energy.ImportedAlone, 1)} kWh without the market" : ""));
        yield return ("Rounds", Rounds(period));
        yield return ("Left to gain", period.WelfareLossBound is { } bound ? $"at most {UpperBound(bound)}{unit}" : "not proven");
        yield return ("Worse off", ClearingSummary.Names([.. period.Members.Where(member => member.DaysWorseOff > 0).Select(member => member.Name)])
            + (period.Days.Count > 1 ? ", on any day" : ""));
        if (period.Inconsistent.Count > 0)
        {
            yield return ("Inconsistent", ClearingSummary.Names([.. period.Inconsistent]));
        }
    }

    private static string Rounds(Period period) => period.Days.Count == 1
        ? ClearingSummary.Rounds(period.First.Outcome)
        : $"{Number(period.Days.Average(day => day.Rounds), 1)} a day; "
            + $"{period.Days.Count(day => day.Status == AuctionStatus.Converged)} of {period.Days.Count} days converged";
}
