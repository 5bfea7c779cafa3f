using ClockExchange.Scenarios;

namespace ClockExchange.Studies.Days;

/// <summary>One day under every price rule.</summary>
/// <param name="Results">The day's own clearing, then the other rules'.</param>
/// <param name="Skipped">The rules that were not run, because they would take long.</param>
public sealed record RuleComparison(ImmutableArray<DayTotals> Results, ImmutableArray<string> Skipped)
{
    /// <summary>Whether a rule takes seconds. It goes by size and not by the clock, so that a report repeats.</summary>
    public static bool IsQuick(string rule, Scenario scenario) =>
        (long)scenario.Members.Length * scenario.Products.Length is var volumes
        && (rule == "mlcce" ? volumes <= 1500 && scenario.Products.Length <= 48 : volumes <= 50_000);

    public static RuleComparison Of(DayTotals own, Func<string, bool> wanted, Func<string, Clearing> clear)
    {
        var others = PriceRules.All.Keys.Where(rule => rule != own.Rule).ToLookup(wanted);
        return new([own, .. others[true].Select(rule => new DayTotals(clear(rule)))], [.. others[false]]);
    }
}
