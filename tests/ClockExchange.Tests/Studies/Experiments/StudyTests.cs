using System.Text.Json;
using System.Xml.Linq;
using ClockExchange.Prosumers;
using ClockExchange.Prosumers.Paper;
using ClockExchange.Scenarios;
using ClockExchange.Studies;
using ClockExchange.Studies.Experiments;

namespace ClockExchange.Tests.Studies.Experiments;

public sealed class StudyTests : IDisposable
{
    private const string Head = "format: 1\nslots: 1\ngrid: {import: 10, export: 0}\nmembers:\n";

    private readonly TempFolder folder = new();

    public static TheoryData<string> Names => [.. Study.All.Select(study => study.Name)];

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(Names))]
    public void Each_study_runs_at_a_small_size_and_repeats_on_any_threads(string name)
    {
        foreach (var threads in (string[])["1", "3"])
        {
            Run.Done("study", name, "--markets", "2", "--members", "6", "--slots", "1", "--rounds", "6", "--threads", threads,
                "--out", folder[threads]);
        }

        Assert.All((string[])[".svg", ".csv", "-markets.csv"], ending =>
            Assert.Equal(File.ReadAllText(folder[$"1/{name}{ending}"]), File.ReadAllText(folder[$"3/{name}{ending}"])));
        var texts = XElement.Load(folder[$"1/{name}.svg"]).Descendants().Where(element => element.Name.LocalName == "text")
            .Select(text => text.Value);
        string[] legend = name switch
        {
            "trades" => ["EV0", "DSO1", "flexibility-1"],
            "sequential" => ["Forecast noise (%)"],
            "duality" => ["Duality gap"],
            _ => [.. PriceRules.Compared],
        };
        Assert.All(legend, text => Assert.Contains(text, texts));
    }

    [Fact]
    public void The_sequential_market_loses_nothing_without_noise_and_more_as_it_grows()
    {
        var changes = Points("sequential", "--markets", "2").Select(point => point.Number("mean")).ToList();
        Near(0, changes[0], 1e-7);
        Assert.All(changes.Zip(changes.Skip(1)), pair => Assert.True(pair.Second < pair.First - 1e-4));
        Assert.InRange(changes[^1], -0.3, -0.03);
    }

    [Fact]
    public void A_folder_gives_the_mean_and_deviation_of_its_markets_and_names_those_left_out()
    {
        // With the roof's 2 kWh a load of 4 leaves a gap of 6 on a welfare of 4, and with 4 kWh it leaves none.
        const string Lumpy = """
            format: 1
            slots: 2
            grid: {import: 10, export: 0}
            members:
              - {name: load, type: switchedLoad, power: 4, worth: [0, 5], run: 1, last: 1}
              - {name: diesel, type: producer, most: [0, 9], cost: 8}
              - {name: roof, type: producer, most: [4, SUN]}
            """;
        folder.Write("a.yaml", Lumpy.Replace("SUN", "2", StringComparison.Ordinal));
        folder.Write("b.yml", Lumpy.Replace("SUN", "4", StringComparison.Ordinal));
        folder.Write("c.yaml", Head + "- {name: a, type: consumer, least: 1, most: 1, worth: 1}");
        var study = Run.Json("study", "duality", "--instances", folder.Root, "--out", folder["out"]).Items("studies")[0];
        var gap = study.Items("points")[0];
        Near([0.75, 1.5 / Math.Sqrt(2), 2], [gap.Number("mean"), gap.Number("deviation"), gap.Number("markets")], 1e-6);
        Assert.Equal("c.yaml", Assert.Single(study.Items("leftOut")).GetString());
        Run.Of("study", "trades", "--instances", folder.Root).AssertRefused("no market here trades flexibility");
    }

    [Fact]
    public void A_lone_seller_gains_by_shading_what_theory_says()
    {
        // Demand is 10 − p and supply p. Shading by 30% of the band at 20 kWh offers 0.85 p, so p rises from 5 to 10 / 1.85.
        folder.Write("market.yaml", Head + """
            - {name: seller, type: producer, most: 20, curvature: 0.5}
            - {name: buyer, type: consumer, most: 10, worth: 10, curvature: 0.5}
            """);
        var price = 10 / 1.85;
        var gain = (price * 0.85 * price) - (0.5 * Math.Pow(0.85 * price, 2)) - 12.5;
        Near(gain / 25, Points("incentives", "--instances", folder.Root, "--rule", "cce")[0].Number("mean"), 1e-4);
    }

    [Fact]
    public void A_shading_member_registers_what_the_truthful_one_does()
    {
        var home = ScenarioFile.Load(folder.Write("home.yaml", """
            format: 1
            start: 2026-06-01
            timeZone: UTC
            grid: {import: 0.3, export: 0.1}
            members: [{name: home, devices: [{type: load, profile: 1}]}]
            """));
        var shading = new Prosumer("home", new ShadingDevice(home.Members[0].Device, home.Products, 0.1));
        Assert.True(shading.AcceptsMixes);
        Assert.Equal(Enumerable.Repeat(1.0, 24), shading.Alone?.Package);
        Assert.False(new ShadingDevice(new SwitchedLoad(1, [1], 1, 0, 0), home.Products, 0.1).IsConvex);
    }

    [Theory]
    [InlineData("Did you mean 'duality'?", "dualty")]
    [InlineData("no such folder", "all", "--instances", "nowhere")]
    [InlineData("cannot go with --instances", "all", "--instances", ".", "--markets", "2")]
    [InlineData("sizes separated by commas", "all", "--members", "10,x")]
    [InlineData("pass the limit", "all", "--members", "1000000", "--markets", "100")]
    public void Bad_usage_is_refused(string message, params string[] args) => Run.Of(["study", .. args]).AssertRefused(message);

    private JsonElement[] Points(params string[] args) =>
        Run.Json(["study", .. args, "--out", folder["out"]]).Items("studies")[0].Items("points");
}
