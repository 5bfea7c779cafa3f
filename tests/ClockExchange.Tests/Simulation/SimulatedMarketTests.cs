using System.Xml.Linq;
using ClockExchange.Simulation;

namespace ClockExchange.Tests.Simulation;

public sealed class SimulatedMarketTests
{
    private static readonly string Instance = Repository.File("examples/market.json");

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public void A_home_and_a_roof_reach_the_welfare_that_is_worked_out_by_hand()
    {
        using var folder = new TempFolder();
        File.WriteAllText(folder["two.yaml"], """
            format: 1
            timeZone: Europe/Vienna
            start: 2026-06-21
            grid: {import: 0.3, export: 0.1}
            members:
              - {name: home, devices: [{type: load, profile: 2}]}
              - {name: roof, devices: [{type: solar, profile: 1.5}]}
            """);

        // The clocks go back, so the grid supplies half a kWh in each of 25 hours.
        var market = SimulatedMarket.Load(folder["two.yaml"], new(2026, 10, 25));
        var outcome = new Simulator().Run(market.Products, market.Bidders, new AutoRule(), Cancellation);

        Near(-25 * 0.5 * 0.3, market.Welfare(outcome), 1e-6);
        Near(-25 * 0.5 * 0.3, market.WelfareBound(Cancellation), 1e-6);
    }

    [Fact]
    public void An_instance_of_the_paper_has_the_welfare_that_the_commands_print()
    {
        var market = SimulatedMarket.Load(Instance);
        var outcome = new Simulator().Run(market.Products, market.Bidders, new CceRule(), Cancellation);

        Assert.Equal(Run.Json("clear", Instance, "--rule", "cce").Number("welfare"), market.Welfare(outcome));
        Near(Run.Json("optimum", Instance).Number("dual"), market.WelfareBound(Cancellation), 1e-6);
    }

    [Fact]
    public void The_outcome_of_other_bidders_is_refused()
    {
        var market = SimulatedMarket.Load(Instance);
        var outcome = new Simulator().Run(market.Products, [.. market.Bidders.Skip(1)], new CceRule(), Cancellation);

        Assert.Throws<ArgumentException>(() => market.Welfare(outcome));
    }

    [Fact]
    public void A_missing_file_is_named() => Assert.Equal(
        "nowhere.yaml: there is no such file.",
        Assert.Throws<InvalidDataException>(() => SimulatedMarket.Load("nowhere.yaml")).Message);

    [Theory]
    [InlineData("ClockExchange.Simulation")]
    [InlineData("ClockExchange.Client")]
    public void A_package_depends_on_all_that_the_projects_inside_it_need(string package) =>
        Assert.Equal(Needs(package).Distinct().Order(), References(package, "PackageReference").Order());

    private static IEnumerable<string> Needs(string project) =>
        from path in References(project, "ProjectReference")
        let inner = Path.GetFileNameWithoutExtension(path)
        from need in References(inner, "PackageReference").Concat(Needs(inner))
        select need;

    private static IEnumerable<string> References(string project, string kind) =>
        XDocument.Load(Repository.File($"src/{project}/{project}.csproj")).Descendants(kind).Attributes("Include")
            .Select(include => include.Value);
}
