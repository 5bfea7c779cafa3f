using System.Text.RegularExpressions;
using NodaTime;

namespace ClockExchange.Tests.Studies.Backtests;

public sealed partial class MeasuredHomesTests
{
    [Fact]
    public void Six_fortnights_of_citylearn_cost_at_most_4560_and_each_beats_plain_sharing()
    {
        var runs = Enumerable.Range(0, 6)
            .Select(k => Costs(Scenario("citylearn-17"), new LocalDate(2016, 8, 29).PlusWeeks(8 * k), 14)).ToList();
        Assert.All(runs, run => Assert.True(run.Auction < run.Sharing));
        Assert.InRange(runs.Sum(run => run.Auction), 4390, 4560);

        // Another program found 6,026 and 5,373 for the rivals.
        Checks.Near(6026, runs.Sum(run => run.Alone), 0.005);
        Checks.Near(5373, runs.Sum(run => run.Sharing), 0.005);
    }

    [Fact]
    public void Four_weeks_of_the_village_cost_at_most_9150()
    {
        var (auction, sharing, alone) = Costs(Scenario("village-57"), new(2024, 4, 16), 28);
        Assert.InRange(auction, 8818, Math.Min(9150, sharing));
        Checks.Near(10_777, alone, 0.005);
    }

    [Fact]
    public void With_the_real_sun_as_their_forecast_they_cost_at_most_8990()
    {
        using var folder = new TempFolder();
        var village = Scenario("village-57");
        var text = File.ReadAllText(village).Replace("{file: ", $"{{file: {Path.GetDirectoryName(village)}/", StringComparison.Ordinal);
        var sunKnown = folder.Write("sun.yaml", Solar().Replace(text, "$0, forecast: $1"));
        Assert.InRange(Costs(sunKnown, new(2024, 4, 16), 28).Auction, 8818, 8990);
    }

    [GeneratedRegex(@"type: solar, profile: (\{[^}]*\})")]
    private static partial Regex Solar();

    private static string Scenario(string community) => Repository.Shared($"communities/{community}/community.yaml");

    private static (double Auction, double Sharing, double Alone) Costs(string scenario, LocalDate first, int days)
    {
        var result = Run.Json(
            "backtest", scenario, "--day", Invariant($"{first:uuuu-MM-dd}"),
            "--days", $"{days}", "--rounds", "20", "--no-hindsight");
        return (result.Number("cost"), result.Number("costSharing"), result.Number("costAlone"));
    }
}
