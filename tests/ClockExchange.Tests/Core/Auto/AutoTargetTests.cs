using System.Text.Json;

namespace ClockExchange.Tests.Core.Auto;

/// <summary>What the default rule must reach on the published markets.</summary>
public sealed class AutoTargetTests
{
    [Fact]
    public void At_24_by_120_four_rounds_reach_an_imbalance_of_one_percent() => Assert.All(Both("random24_120"), name =>
        Assert.Contains(Clear(name).Items("rounds").Take(4), round => round.Number("imbalanceIndex") <= 0.01));

    [Theory]
    [InlineData("random24_120", 0.001)]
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
    public void Twenty_rounds_win_99_percent_of_the_saving(string community, string day, double alone, double optimum)
    {
        var result =
            Run.Json("clear", Repository.Shared($"communities/{community}/community.yaml"), "--day", day, "--rounds", "20");
        var cost = result.Items("members").Sum(member => member.Number("cost"));
        Assert.InRange((alone - cost) / (alone - optimum), 0.99, 1.00001);
        Assert.True(cost - optimum <= result.Number("welfareLossBound") + 1e-4);
        Assert.All(result.Items("members"), member => Assert.True(member.Number("cost") <= member.Number("costAlone") + 1e-6));
    }

    private static string[] Both(string size) => [$"{size}/0", $"{size}/1"];

    private static JsonElement Clear(string instance) => Run.Json("clear", Repository.Instance(instance), "--rounds", "10");
}
