using ClockExchange.Prosumers;
using ClockExchange.Prosumers.Homes;
using ClockExchange.Scenarios;
using ClockExchange.Studies;

namespace ClockExchange.Bench.Queries;

internal sealed class FullHomeBenchmark : IBenchmark
{
    public string Name => "full-home";

    public string Description =>
        "An auction in which one home has battery, heat pump, car and its own tariff, against the same with that home on the grid's.";

    public void Run(string[] args)
    {
        Console.WriteLine($"{"Street",-26}{"Tariff",-8}{"CPU, ms",9}{"rounds",8}{"cost",10}{"bound",9}{"ratio",8}");
        foreach (var name in (string[])["full-home-hourly", "full-home-quarter-hours"])
        {
            var street = ScenarioFile.Load($"{HomeCasesBenchmark.Folder}/{name}.yaml");
            var baseline = Report(name, "grid's", street, OnGridTariff, baseline: null);
            Report(name, "own", street, terms => terms, baseline);
        }
    }

    private static HouseholdTerms OnGridTariff(HouseholdTerms home) => home.At([.. home.Products.Select(product => product.Band)]);

    /// <summary>The time covers the plans alone, the auction and the schedules.</summary>
    private static double Report(string name, string tariff, Scenario street, Func<HouseholdTerms, HouseholdTerms> change, double? baseline)
    {
        Clearing Clear()
        {
            var homes = street.Members.Select(member => new Prosumer(member.Name, new Household(change(((Household)member.Device).Terms))));
            return Clearing.Run(street with { Members = [.. homes] }, "auto", new(), new() { Options = new() { MaxRounds = 20 } });
        }

        var seconds = Measure.WarmCpuSeconds(() => Clear(), repeats: 7);
        var clearing = Clear();
        var outcome = clearing.Outcome;
        Console.WriteLine($"{name,-26}{tariff,-8}{1e3 * seconds,9:F0}{outcome.Rounds.Length,8}{-clearing.Welfare,10:F4}"
            + $"{outcome.WelfareLossBound,9:F4}{seconds / baseline,8:F2}");
        return seconds;
    }
}
