using ClockExchange.Prosumers;
using ClockExchange.Prosumers.Homes;
using ClockExchange.Scenarios;

namespace ClockExchange.Bench.Auto;

/// <summary>The days of the reference communities, each starting from the states in its file.</summary>
internal static class CommunityDays
{
    public static Scenario[] Of(string community, int count, int skipped = 0) =>
        InFile(Measure.Shared($"communities/{community}/community.yaml"), count, skipped);

    public static Scenario[] InFile(string file, int count, int skipped = 0)
    {
        var days = ScenarioFile.Open(file);
        var first = days(null).Day!.Date;
        return [.. Enumerable.Range(skipped, count).Select(number => days(first.PlusDays(number)))];
    }

    public static Scenario WithFee(Scenario day, double fee)
    {
        ImmutableArray<Product> products = [.. day.Products.Select(product => product with { LocalFee = fee })];
        Prosumer Charged(Prosumer member) =>
            new(member.Name, new Household(((Household)member.Device).Terms with { Products = products }));
        return day with { Products = products, Members = [.. day.Members.Select(Charged)] };
    }
}
