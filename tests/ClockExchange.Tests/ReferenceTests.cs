using System.Text.Json;
using ClockExchange.Scenarios;

namespace ClockExchange.Tests;

/// <summary>
/// Holds the program against the values that an independent implementation computed for the authors' instances.
/// </summary>
public sealed class ReferenceTests
{
    public static TheoryData<string> Detailed => ["random6_40/0", "random12_20/1", "random24_120/0"];

    public static TheoryData<string> EnergyInstances =>
    [
        .. from slots in (int[])[6, 12, 24]
           from members in (int[])[10, 20, 40, 80, 120]
           from number in (int[])[0, 1]
           select $"random{slots}_{members}/{number}",
    ];

    [Theory]
    [MemberData(nameof(Detailed))]
    public void Best_utilities_agree(string instance)
    {
        var slots = Reference(instance).Numbers("maxVolume").Length;
        var wave = string.Join(',', Enumerable.Range(0, slots).Select(h => 30 + (2 * (7 * h % 11))));
        foreach (var (field, prices) in new[] { ("utilityAtFlat", "40"), ("utilityAtWave", wave) })
        {
            var expected = Reference(instance).GetProperty(field);
            var members = Run.Json("respond", Repository.Instance(instance), "--prices", prices).Items("members");
            Assert.Equal(expected.GetPropertyCount(), members.Length);
            Assert.All(members, member => Near(expected.Number(member.Text("name")), member.Number("utility"), 1e-6));
        }
    }

    [Theory]
    [MemberData(nameof(Detailed))]
    public void Volume_limits_agree(string instance)
    {
        var scenario = ScenarioFile.Load(Repository.Instance(instance));
        var market = new Market(scenario.Products, scenario.Members.Select(member => new Member(member.Name, member.Limits)));
        Near(Reference(instance).Numbers("maxVolume"), market.MaxVolume, 1e-6);
    }

    [Theory]
    [InlineData("random6_40/0")]
    [InlineData("random24_120/0")]
    public void The_path_of_cce_agrees(string instance)
    {
        var expected = Reference(instance).GetProperty("cce");
        var rounds = Run.Json(
            "clear", Repository.Instance(instance), "--rule", "cce", "--step", Invariant($"{expected.Number("step")}"),
            "--start-price", "40", "--rounds", "12", "--tolerance", "0").Items("rounds");
        Near(expected.Numbers("imbalanceIndex"), [.. rounds.Select(round => round.Number("imbalanceIndex"))], 1e-6);
        Near(expected.Numbers("pricesInRound12"), rounds[11].Numbers("prices"), 1e-5);
    }

    [Theory]
    [MemberData(nameof(EnergyInstances))]
    public void Cce_clears_below_the_dual_and_within_its_own_bound(string instance)
    {
        var result = Run.Json("clear", Repository.Instance(instance), "--rule", "cce");
        var dual = Reference(instance).Number("dualWithinExternalPrices");
        Near(
            result.GetProperty("external").Number("cost"), result.Items("members").Sum(member => member.Number("payment")), 1e-9);
        Assert.InRange(
            dual, result.Number("welfare") - 0.01, result.Number("welfare") + result.Number("welfareLossBound") + 0.01);
        Assert.InRange(result.Number("imbalanceIndex"), 0, 0.1);
    }

    internal static JsonElement Reference(string instance) =>
        JsonElement.Parse(File.ReadAllText(Repository.Shared("paper/reference.json"))).GetProperty(instance);
}
