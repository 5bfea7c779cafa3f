using ClockExchange.Scenarios;

namespace ClockExchange.Studies.Days;

/// <summary>One day under every price rule.</summary>
/// <param name="Results">The day's own clearing, then the other rules'.</param>
/// <param name="Skipped">The rules that were not run, because they would take long.</param>
public sealed record RuleComparison(ImmutableArray<DaySummary> Results, ImmutableArray<string> Skipped)
{
    // In members times products. Learning takes about 4 ms for each, and the other rules a hundredth of that.
    private const int MostToLearn = 150;
    private const int Most = 25_000;
    private const int MostLearnedProducts = 48;

    /// <summary>Whether a rule adds little to the command's time. It goes by size, so that a report repeats.</summary>
    public static bool IsQuick(string rule, Scenario scenario) =>
        (long)scenario.Members.Length * scenario.Products.Length is var volumes
        && (rule == "mlcce" ? volumes <= MostToLearn && scenario.Products.Length <= MostLearnedProducts : volumes <= Most);

    public static RuleComparison Of(DaySummary own, Func<string, bool> wanted, Func<string, Clearing> clear)
    {
        var others = PriceRules.Compared.Where(rule => rule != own.Rule).ToLookup(wanted);
        return new([own, .. others[true].Select(rule => new DaySummary(clear(rule)))], [.. others[false]]);
    }
}
