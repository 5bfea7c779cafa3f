using System.Text.Json;

namespace ClockExchange.Tests.Scenarios.Homes;

/// <summary>Situations that users of home optimisers ask for, each with its least cost from one program over all its days.</summary>
public sealed class HomeCaseTests
{
    private const string Folder = "tests/ClockExchange.Tests/Scenarios/Homes/Cases";

    private static readonly JsonElement[] Cases =
        [.. JsonElement.Parse(File.ReadAllText(Repository.File($"{Folder}/cases.json"))).EnumerateArray()];

    public static TheoryData<string> Homes => [.. Cases.Where(each => each.Text("kind") != "street").Select(each => each.Text("file"))];

    [Theory]
    [MemberData(nameof(Homes))]
    public void A_home_reaches_its_least_cost(string file)
    {
        var expected = Cases.Single(each => each.Text("file") == file);
        var days = expected.Number("days");
        var result = Run.Json("clear", Repository.File($"{Folder}/{file}"), "--days", Invariant($"{days}"));
        Assert.Equal(expected.Number("cost"), -result.Number("welfare"), expected.Text("kind") == "midnight" ? 0.02 * days : 0.005);
        Assert.Empty(result.Items("warnings"));
        Assert.Equal(0, result.Items("members")[0].Number("daysWorseOff"));
    }
}
