using ClockExchange.Scenarios;
using ClockExchange.Scenarios.Instances;

namespace ClockExchange.Tests.Scenarios.Instances;

public sealed class JointFormatTests : IDisposable
{
    private const string Ev = """
        "type": "ProsumerStorageFlex", "su": 10, "s0": 5, "oppeprice": [50], "alphae": [-0.1], "oppfprice": [25], "alphaf": [-0.1]
        """;

    private const string Dso = """ "type": "ProsumerDSO", "flexlimit": [4], "oppfprice": [40], "alphaf": [-1] """;

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Generate_writes_the_joint_market_that_the_studies_draw()
    {
        Run.Done("generate", "--market", "flexibility", "--seed", "3", "--out", folder["joint.json"]);
        var (read, drawn) = (ScenarioFile.Load(folder["joint.json"]), InstanceGenerator.FlexibilityMarket(2, 6, 3));
        Assert.Equal(["EV0", "EV1", "DSO0", "DSO1", "Wind0", "Consumer0"], read.Members.Select(member => member.Name));
        Assert.Equal(Answers(drawn), Answers(read));

        static IEnumerable<double[]> Answers(Scenario market) =>
            market.Members.Select(member => member.Respond([45, 45, 32, 32]).Package);
    }

    [Theory]
    [InlineData(Ev + """, "fixener": [3], "fixflex": false""", 3, -2)]
    [InlineData(Ev + """, "fixflex": [-1]""", 4, -1)]
    [InlineData(Dso + """, "fixflex": [3]""", 0, 3)]
    public void Pins_hold_their_volumes_and_limit_the_rest(string fields, double energy, double flexibility) =>
        Near([energy, flexibility], ScenarioFile.Load(Write(fields)).Members[0].Respond([0, 80]).Package, 1e-9);

    [Theory]
    [InlineData(Ev + """, "fixener": [6]""", "a.fixener: no feasible schedule")]
    [InlineData(Ev + """, "fixflex": [1]""", "must be at most 0")]
    [InlineData(Dso + """, "fixflex": [5]""", "from 0 to 4, but is 5")]
    public void Pins_that_do_not_fit_are_refused(string fields, string message) =>
        Run.Of("clear", Write(fields)).AssertRefused(message);

    private string Write(string fields) => folder.Write("market.json", $"{{\"a\": {{{fields}}}}}");
}
