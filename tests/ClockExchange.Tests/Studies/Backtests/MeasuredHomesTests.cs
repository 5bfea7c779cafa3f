using NodaTime;

namespace ClockExchange.Tests.Studies.Backtests;

public sealed class MeasuredHomesTests
{
    [Fact]
    public void Six_fortnights_of_citylearn_cost_at_most_4560_and_each_beats_plain_sharing()
    {
        var runs = Enumerable.Range(0, 6)
            .Select(k => Costs("citylearn-17", new LocalDate(2016, 8, 29).PlusWeeks(8 * k), 14)).ToList();
        Assert.All(runs, run => Assert.True(run.Auction < run.Sharing));
        Assert.InRange(runs.Sum(run => run.Auction), 4390, 4560);

        // Another program found 6,026 and 5,373 for the rivals.
        Checks.Near(6026, runs.Sum(run => run.Alone), 0.005);
        Checks.Near(5373, runs.Sum(run => run.Sharing), 0.005);
    }

    [Fact]
    public void Four_weeks_of_the_village_cost_at_most_9150()
    {
        var (auction, sharing, alone) = Costs("village-57", new(2024, 4, 16), 28);
        Assert.InRange(auction, 8818, Math.Min(9150, sharing));
        Checks.Near(10_777, alone, 0.005);
    }

    private static (double Auction, double Sharing, double Alone) Costs(string community, LocalDate first, int days)
    {
        var result = Run.Json(
            "backtest", Repository.Shared($"communities/{community}/community.yaml"), "--day", Invariant($"{first:uuuu-MM-dd}"),
            "--days", $"{days}", "--rounds", "20", "--no-hindsight");
        return (result.Number("cost"), result.Number("costSharing"), result.Number("costAlone"));
    }
}
