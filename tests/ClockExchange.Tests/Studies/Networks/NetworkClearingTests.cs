using System.Text.Json;
using ClockExchange.Scenarios;
using NodaTime.Text;
using static ClockExchange.Tests.Studies.Networks.NetworkChecks;

namespace ClockExchange.Tests.Studies.Networks;

public sealed class NetworkClearingTests
{
    private const string Car = "{type: ev, arrival: '00:00', departure: '04:00', energy: 10, power: 10, efficiency: 1}";

    /// <summary>The second hour is the cheapest, then the third, the fourth and the first.</summary>
    private const string Grid =
        "{import: {daily: {'00:00': 0.3, '01:00': 0.2, '02:00': 0.22, '03:00': 0.25, '04:00': 0.3}}, export: 0}";

    private static readonly string Example = Repository.File("examples/feeder/lanes.yaml");

    [Theory]
    [InlineData("2024-04-16", 151.3666)]
    [InlineData("2024-05-01", 314.8054)]
    public void The_village_keeps_every_limit_and_wins_99_percent(string day, double bestCost)
    {
        var path = Repository.Shared("communities/village-57/with-network.yaml");
        var result = Run.Json("clear", path, "--day", day, "--rounds", "20");
        AssertWithinLimits(result, ScenarioFile.Open(path)(LocalDatePattern.Iso.Parse(day).Value));
        AssertBooksBalance(result);
        Assert.InRange(ShareOfSaving(result, -bestCost), 0.99, 1.0001);
    }

    [Fact]
    public void The_optimum_of_the_village_is_the_reference_value()
    {
        var result = Run.Json("optimum", Repository.Shared("communities/village-57/with-network.yaml"), "--day", "2024-05-12");
        Assert.Equal("optimal", result.Text("status"));
        Near(-252.6172, result.Number("welfare"), 2e-5);
        Assert.Equal("withinLimits", result.GetProperty("network").Text("status"));
    }

    [Fact]
    public void The_example_is_cleared_near_its_optimum_and_within_its_bound()
    {
        var result = Run.Json("clear", Example, "--rounds", "20");
        var best = Run.Json("optimum", Example).Number("welfare");
        AssertWithinLimits(result, ScenarioFile.Load(Example));
        Assert.Equal("overloaded", result.GetProperty("network").GetProperty("alone").Text("status"));
        Assert.InRange(ShareOfSaving(result, best), 0.99, 1.0001);
        Assert.True(result.Number("welfare") + result.Number("welfareLossBound") >= best - 1e-3);
        Assert.All(result.Items("members"), member => Assert.Equal(48, member.Numbers("package").Length));
    }

    [Fact]
    public void Threads_change_no_digit() => Assert.Equal(
        Run.Done("clear", Example, "--rounds", "8", "--threads", "1", "--json").Output,
        Run.Done("clear", Example, "--rounds", "8", "--threads", "3", "--json").Output);

    [Theory]
    [InlineData("{transformer: 12}", 12, 12, 6)]
    [InlineData("{transformer: 24, loading: 0.5}", 12, 12, 6)]
    [InlineData("{transformer: 15, powerFactor: 0.8}", 12, 12, 6)]
    [InlineData("{transformer: 20, loads: [{profile: 6}]}", 14, 14, 2)]
    [InlineData("{groups: [{name: g, limit: 8, members: [a, b]}]}", 18, 8, 4)]
    [InlineData("{groups: [{name: g, limit: 9, members: [a, b]}], loads: [{profile: 1, group: g}]}", 18, 8, 4)]
    public void Limits_without_a_model_fill_the_cheapest_hours_first(string network, double second, double third, double fourth)
    {
        using var street = On(network);
        var path = street.Write(Street.Home("a", Car), Street.Home("b", Car), Street.Home("c", Car));
        var result = Run.Json("clear", path);
        Near([0, second, third, fourth], Metered(result)[..4], 0.01);
        AssertBooksBalance(result);
        Near(-((0.2 * second) + (0.22 * third) + (0.25 * fourth)), Run.Json("optimum", path).Number("welfare"), 1e-4);
    }

    [Fact]
    public void Homes_that_buy_from_their_own_supplier_give_way_too()
    {
        using var street = On("{transformer: 12}");
        const string Tariff = "{import: {daily: {'00:00': 0.15, '01:00': 0.1, '02:00': 0.12, '03:00': 0.15}}, export: 0}";
        var path = street.Write([.. "ab".Select(name => $"{{name: {name}, tariff: {Tariff}, devices: [{Car}]}}")]);
        var result = Run.Json("clear", path);
        Near([0, 12, 8, 0], Metered(result)[..4], 0.01);
        Assert.All(result.Items("members"), member => Assert.All(member.Numbers("package"), volume => Assert.Equal(0, volume)));

        // Nothing is gained by trade here, so giving way must cost somebody 8 kWh at 0.02 more.
        var members = result.GetProperty("network").Items("members");
        Near(8, members.Sum(member => member.Number("givenWay")), 0.01);
        Near(0.16, members.Sum(member => member.Number("loss")), 0.002);
    }

    [Fact]
    public void Where_the_plans_alone_fit_nobody_is_worse_off()
    {
        // Alone, each car charges in the hour that its own supplier makes cheap. The market would draw all to the second.
        using var street = On("{transformer: 14}");
        string Home(int hour)
        {
            var prices = Street.List(Enumerable.Range(0, 24).Select(h => h == hour ? 0.31 : 0.4));
            return $"{{name: h{hour}, tariff: {{import: {prices}, export: 0}}, devices: [{Car}, {Street.Load("1")}]}}";
        }

        var result = Run.Json("clear", street.Write(Home(0), Home(2), Home(3)));
        var network = result.GetProperty("network");
        Assert.Equal("withinLimits", network.GetProperty("alone").Text("status"));
        Assert.True(network.Number("collected") > 0.1);
        Near(1, network.Number("transformerLoading"), 1e-3);
        Assert.All(result.Items("members"), member => Assert.True(member.Number("cost") <= member.Number("costAlone")));
        AssertBooksBalance(result);
    }

    [Fact]
    public void Too_much_solar_is_curtailed_at_no_cost_to_those_who_have_none()
    {
        using var street = new Street { Slot = "1h", Top = "network: {transformer: 10}" };
        const string Roof = "{type: solar, profile: {daily: {'00:00': 0, '09:00': 9, '16:00': 0}, unit: kW}}";
        var path = street.Write(Street.Home("a", Roof), Street.Home("b", Roof), Street.Home("c", Street.Load("0.2")));
        var result = Run.Json("clear", path);
        Assert.All(Metered(result)[9..16], flow => Near(-10, flow, 0.005));
        Assert.InRange(result.GetProperty("network").Items("members")[2].Number("loss"), double.MinValue, 1e-6);
        AssertBooksBalance(result);
    }

    [Fact]
    public void Roofs_with_a_better_export_price_of_their_own_are_curtailed_last()
    {
        using var street = new Street { Slot = "1h", Top = "network: {transformer: 12}" };
        const string Roof = "{type: solar, profile: {daily: {'00:00': 0, '09:00': 9, '16:00': 0}, unit: kW}}";
        var path = street.Write(
            Street.Home("a", Roof),
            $"{{name: b, tariff: {{import: 0.3, export: 0.12}}, devices: [{Roof}, {Street.Load("0.5")}]}}",
            Street.Home("c", Street.Load("2")));
        var result = Run.Json("clear", path, "--rounds", "20");

        // Of the 14 kW that the roofs may give, b gives all its 8.5. The grid and b's supplier bill the other 17 hours.
        Assert.All(result.Items("members")[1].Numbers("meter")[9..16], flow => Near(-8.5, flow, 0.01));
        Near((7 * ((8.5 * 0.12) + (3.5 * 0.05))) - (17 * 2.5 * 0.3), result.Number("welfare"), 0.01);
    }

    [Fact]
    public void Where_no_schedule_fits_the_overload_is_least_and_named()
    {
        using var street = On("{transformer: 5}");
        var path = street.Write(Street.Home("a", Car), Street.Home("b", Car), Street.Home("c", Car));
        var run = Run.Done("clear", path, "--json");
        Assert.Matches(@"no schedule was found that fits .* transformer at 15\d\.\d% in slot [1-4] ", run.Error);
        foreach (var result in new[] { JsonElement.Parse(run.Output), Run.Json("optimum", path) })
        {
            Assert.Equal("overloaded", result.Text("status"));
            var breaches = result.GetProperty("network").Items("breaches");
            Assert.Equal([1, 2, 3, 4], breaches.Select(breach => breach.Number("slot")).Order());
            Assert.All(breaches, breach => Near(1.5, breach.Number("value"), 0.04));
        }
    }

    [Fact]
    public void A_load_that_would_collapse_the_voltage_is_an_overload()
    {
        using var street = On($"{{file: '{Repository.File("examples/feeder/lanes.json")}'}}");
        var result = Run.Json("clear", street.Write($"{{name: a, bus: 6, devices: [{Street.Load("500")}]}}"), "--rounds", "3");
        Assert.Equal("overloaded", result.Text("status"));
        Assert.Equal(24, result.GetProperty("network").Number("overloadedHours"));
    }

    [Fact]
    public void The_paper_s_prosumers_keep_a_limit_too()
    {
        using var folder = new TempFolder();
        var path = folder.Write("market.yaml", """
            format: 1
            slots: 2
            grid: {import: 1, export: 0}
            network: {groups: [{name: far, limit: 3, members: [mill]}]}
            members:
              - {name: mill, type: producer, most: 10, cost: 0.1}
              - {name: town, type: consumer, most: 8, worth: 2}
            """);
        var result = Run.Json("clear", path);
        Near([-3, -3], result.Items("members")[0].Numbers("package"), 0.01);
        Near(Run.Json("optimum", path).Number("welfare"), result.Number("welfare"), 1e-3);
        AssertBooksBalance(result);
    }

    [Theory]
    [InlineData("cce")]
    [InlineData("mlcce")]
    public void The_paper_s_rules_report_what_they_break(string rule)
    {
        using var street = On("{transformer: 12}");
        var path = street.Write(Street.Home("a", Car), Street.Home("b", Car));
        var run = Run.Done("clear", path, "--rule", rule, "--rounds", "3", "--json");
        Assert.Contains($"{rule} does not keep its limits", run.Error, StringComparison.Ordinal);
        Near(20.0 / 12, JsonElement.Parse(run.Output).GetProperty("network").Items("breaches")[0].Number("value"), 1e-6);
    }

    [Fact]
    public void The_report_draws_the_feeder_and_each_limit()
    {
        using var folder = new TempFolder();
        Run.Done("clear", Example, "--rounds", "8", "--compare", "none", "--out", folder.Root);
        var page = File.ReadAllText(folder["report.html"]);
        string[] parts =
        [
            "The feeder at its worst, without the market", "transformer 0 (Substation): 131.", "Loading of the most loaded line",
            "The lowest voltage", "The highest voltage", "kWh given up",
        ];
        Assert.All(parts, part => Assert.Contains(part, page, StringComparison.Ordinal));
    }

    private static Street On(string network) => new() { Slot = "1h", Grid = Grid, Top = $"network: {network}" };

    private static double[] Metered(JsonElement result) => result.Items("members").Select(member => member.Numbers("meter"))
        .Aggregate((sum, meter) => [.. sum.Zip(meter, (one, other) => one + other)]);
}
