using System.Text.Json;
using ClockExchange.Scenarios.Instances;
using ClockExchange.Solvers;
using ClockExchange.Studies.FullInformation;

namespace ClockExchange.Tests.Core.Auto;

/// <summary>What the default rule must reach on the published markets.</summary>
public sealed class AutoTargetTests
{
    private const string HomeCases = "tests/ClockExchange.Tests/Scenarios/Homes/Cases";

    [Fact]
    public void At_24_by_120_four_rounds_reach_an_imbalance_of_one_percent() => Assert.All(Both("random24_120"), name =>
        Assert.Contains(Clear(name).Items("rounds").Take(4), round => round.Number("imbalanceIndex") <= 0.01));

    [Theory]
    [InlineData("random24_120", 0.0005)]
    [InlineData("random6_40", 0.004)]
    public void Ten_rounds_come_near_the_dual_bound(string size, double share) => Assert.InRange(
        Both(size).Average(
            name => 1 - (Clear(name).Number("welfare") / ReferenceTests.Reference(name).Number("dualWithinExternalPrices"))),
        0,
        share);

    [Theory]
    [InlineData("citylearn-17", "2016-08-01", 87.8970, 70.8868)]
    [InlineData("citylearn-17", "2016-11-15", 46.7706, 34.4436)]
    [InlineData("citylearn-17", "2017-04-10", 31.9516, 11.9287)]
    [InlineData("portugal-250", "2026-06-15", 647.6497, 542.3095)]
    [InlineData("village-57", "2024-05-01", 374.1000, 314.7679)]
    [InlineData("village-57", "2024-05-12", 306.1856, 252.2039)]
    public void Twenty_rounds_provably_win_all_but_half_a_percent(string community, string day, double alone, double optimum)
    {
        var result =
            Run.Json("clear", Repository.Shared($"communities/{community}/community.yaml"), "--day", day, "--rounds", "20");
        AssertWins(0.995, result, alone, optimum);
        Assert.InRange(result.Number("welfareLossBound"), 0, 0.005 * (alone - optimum));
    }

    [Theory]
    [InlineData("negative-3-homes", 5.3197, 3.2751)]
    [InlineData("negative-4-homes", 10.6613, 6.3177)]
    [InlineData("negative-5-homes", 10.9537, 6.979)]
    [InlineData("full-home-hourly", 36.1314, 27.2748)]
    [InlineData("full-home-quarter-hours", 36.1304, 26.96)]
    public void Small_streets_whose_homes_cannot_mix_win_99_percent(string street, double alone, double optimum) =>
        AssertWins(0.99, Run.Json("clear", Repository.File($"{HomeCases}/{street}.yaml")), alone, optimum);

    /// <summary>No allocation beats the dual, so the loss against the best one is smaller still.</summary>
    [Fact]
    public void Ten_rounds_lose_under_two_percent_among_ten_members() => Assert.InRange(
        Enumerable.Range(201, 6).Select(seed => InstanceGenerator.EnergyMarket(24, 10, seed)).Average(market =>
            1 - (AutoChecks.Clear(market, rounds: 10, tolerance: null).Welfare
                / LagrangeDual.Minimise(new(market, Balance.External, 1), Deadline.Never).Answers.Dual)),
        0,
        0.02);

    /// <summary>The reference costs have four decimals, and come from a solver with a gap of its own.</summary>
    private static void AssertWins(double share, JsonElement result, double alone, double optimum)
    {
        var cost = result.Items("members").Sum(member => member.Number("cost"));
        Assert.InRange((alone - cost) / (alone - optimum), share, 1.0001);
        Assert.True(cost - optimum <= result.Number("welfareLossBound") + 1e-4);
        Assert.All(result.Items("members"), member => Assert.True(member.Number("cost") <= member.Number("costAlone") + 1e-6));
    }

    private static string[] Both(string size) => [$"{size}/0", $"{size}/1"];

    private static JsonElement Clear(string instance) => Run.Json("clear", Repository.Instance(instance), "--rounds", "10");
}
