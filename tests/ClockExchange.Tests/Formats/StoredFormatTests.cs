using System.Text.Json;
using ClockExchange.Scenarios;

namespace ClockExchange.Tests.Formats;

/// <summary>The files here were written by the first version of each format. They never change, and a new format gets new ones.</summary>
public sealed class StoredFormatTests
{
    private static readonly string Scenario = Fixture("scenario-format-1.yaml");

    [Fact]
    public void A_scenario_of_format_1_means_what_it_meant()
    {
        var then = JsonElement.Parse(File.ReadAllText(Fixture("responses-format-1.json"))).Items("members");
        var now = Run.Json("respond", Scenario, "--prices", "0.2").Items("members");

        // Packages may differ where a member is indifferent, but not what they are worth.
        Assert.Equal(then.Select(member => member.Text("name")), now.Select(member => member.Text("name")));
        Near([.. then.Select(member => member.Number("utility"))], [.. now.Select(member => member.Number("utility"))], 1e-6);

        // 0.25 to 1 kW over slots of 4 hours, at 1.2 times the spot price plus 0.15. At 0.1 it buys all of that here.
        Near(
            [1, 2, 3, 2, 4, 2],
            Run.Json("respond", Scenario, "--prices", "0.1").Items("members")[0].Numbers("package")[..6],
            1e-9);
        var energy = ScenarioFile.Load(Scenario).Products[..6];
        Near([0.258, 0.27, 0.198, 0.138, 0.294, 0.318], [.. energy.Select(product => product.Band.High)], 1e-9);
    }

    [Theory]
    [InlineData("result-format-1.json", "clear", "--rounds", "3")]
    [InlineData("responses-format-1.json", "respond", "--prices", "0.2")]
    public void A_script_that_reads_format_1_finds_all_its_fields(string fixture, string command, string flag, string value)
    {
        var then = JsonElement.Parse(File.ReadAllText(Fixture(fixture)));
        var now = Run.Json(command, Scenario, flag, value);

        Assert.Equal(1, now.Number("format"));
        Assert.Empty(Fields(then, "$").Except(Fields(now, "$")));
    }

    [Fact]
    public void A_script_that_reads_a_backtest_of_format_1_finds_all_its_fields()
    {
        var then = JsonElement.Parse(File.ReadAllText(Fixture("backtest-format-1.json")));
        var now = Run.Json("backtest", Repository.File("examples/three-homes/cloudy.yaml"), "--days", "1");

        Assert.Equal(1, now.Number("format"));
        Assert.Empty(Fields(then, "$").Except(Fields(now, "$")));
    }

    private static string Fixture(string name) => Repository.File($"tests/ClockExchange.Tests/Formats/{name}");

    /// <summary>The path and type of every value that is not null.</summary>
    private static IEnumerable<string> Fields(JsonElement json, string path) => json.ValueKind switch
    {
        JsonValueKind.Object => json.EnumerateObject().SelectMany(field => Fields(field.Value, $"{path}.{field.Name}")),
        JsonValueKind.Array => json.EnumerateArray().SelectMany(item => Fields(item, $"{path}[]")),
        JsonValueKind.True or JsonValueKind.False => [$"{path}: truth value"],
        JsonValueKind.Null => [],
        var kind => [$"{path}: {kind}"],
    };
}
