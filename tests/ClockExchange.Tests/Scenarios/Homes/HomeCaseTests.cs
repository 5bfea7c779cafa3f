using System.Text.Json;
using ClockExchange.Scenarios;
using ClockExchange.Studies.FullInformation;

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

    [Fact]
    public void An_answer_that_is_not_proven_says_how_far_off_it_may_be_and_the_optimums_bound_allows_for_it()
    {
        var file = Repository.File($"{Folder}/full-home-quarter-hours.yaml");
        var members = Run.Json("respond", file, "--prices", "0.2").Items("members");
        Assert.InRange(members[0].Number("gap"), 1e-9, 0.2);
        Assert.All(members.Skip(1), member => Assert.Equal(0, member.Number("gap")));
        Assert.Contains("The answer of full is not proven best", Run.Done("respond", file, "--prices", "0.2").Output, StringComparison.Ordinal);

        var problem = new WelfareProblem(ScenarioFile.Load(file), Balance.External, threads: 1);
        var dual = problem.Ask([.. problem.Products.Select(_ => 0.2)], TestContext.Current.CancellationToken).Dual;
        Near(members.Sum(member => member.Number("utility") + member.Number("gap")), dual, 1e-9);
    }
}
