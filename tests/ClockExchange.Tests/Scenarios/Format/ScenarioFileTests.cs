using ClockExchange.Scenarios;
using ClockExchange.Series;
using NodaTime;

namespace ClockExchange.Tests.Scenarios.Format;

public sealed class ScenarioFileTests : IDisposable
{
    private const string Head = "format: 1\nslots: 2\ngrid: {import: 80, export: 0}\n";
    private const string Green = "products: {green: {import: 80, export: 0}}\n";
    private const string Roof = "members:\n  - {name: roof, type: producer, most: 3}\n";

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("flexibility.yaml", "market.json")]
    [InlineData("labels.yaml", "market.txt")]
    [InlineData("labels.yaml", "market.yaml")]
    public void Json_states_the_same_market_as_yaml(string example, string name)
    {
        var yaml = Repository.File($"examples/{example}");
        var json = folder.Write(name, KeyReferenceTests.ToJson(File.ReadAllText(yaml)));
        Assert.Equal(Run.Done("respond", yaml, "--prices", "0.2", "--json")
            .Output, Run.Done("respond", json, "--prices", "0.2", "--json").Output);
    }

    [Fact]
    public void A_scenario_states_the_same_prosumers_as_the_authors_format()
    {
        var scenario = folder.Write("market.yaml", Head + """
            products: {flexibility: {import: 80, export: 0}}
            members:
              - {name: a, type: storage, capacity: [9, 8], floor: 1, initial: 5, power: 4, dischargePower: 3, efficiency: 0.9,
                 drain: 0.5, worth: [50, 20], cost: [45, 18], wear: 0.2, target: 4, discomfort: 0.3}
              - {name: b, type: switchedLoad, power: 2, worth: [10, 20], run: 1}
              - {name: c, type: flexibleEv, capacity: 30, initial: 9, worth: [44, 39], curvature: 0.2,
                 flexibilityCost: 25, flexibilityCurvature: 0.3}
              - {name: d, type: dso, most: [3, 20], worth: 50, curvature: 0.7}
              - {name: e, type: consumer, most: 30, worth: [50, 30], curvature: 0.2}
              - {name: f, type: producer, most: 30, cost: [50, 30], curvature: 0.2}
            """);
        var instance = folder.Write("instance.json", """
            {"a": {"type": "ProsumerStorage", "su": [9, 8], "sl": [1, 1], "s0": 5, "power_limit_up": 4, "power_limit_down": -3,
               "eta": 0.9, "gamma": [0.5, 0.5], "available": [1, 1],
               "oppcprice": [50, 20], "oppdprice": [45, 18], "beta": [0.2, 0.2], "sn": 4, "alpha": 0.3},
             "b": {"type": "ProsumerSwitch", "capacity": 2, "oppcprice": [10, 20], "tr": 1, "tl": 1, "tu": 2},
             "c": {"type": "ProsumerStorageFlex", "su": 30, "s0": 9, "oppeprice": [44, 39], "alphae": [-0.2, -0.2],
               "oppfprice": [25, 25], "alphaf": [-0.3, -0.3], "fixener": false, "fixflex": false},
             "d": {"type": "ProsumerDSO", "flexlimit": [3, 20], "oppfprice": [50, 50], "alphaf": [-0.7, -0.7]},
             "e": {"type": "ProsumerConsumerFlex", "consumption": [30, 30], "oppcprice": [50, 30], "alphae": [-0.2, -0.2]},
             "f": {"type": "ProsumerRenewableFlex", "generation": [30, 30], "oppdprice": [50, 30], "alphae": [-0.2, -0.2]}}
            """);
        Assert.Equal(Run.Done("respond", instance, "--prices", "40", "--json")
            .Output, Run.Done("respond", scenario, "--prices", "40", "--json").Output);
    }

    [Fact]
    public void Products_are_ordered_by_kind_and_each_has_its_band()
    {
        var scenario =
            Load(Head + "products:\n  local: {import: [5, 6], export: 1}\n  flexibility: {import: 3, export: -1}\n" + Roof);
        Assert.Equal(
            ["energy-1", "energy-2", "flexibility-1", "flexibility-2", "local-1", "local-2"],
            scenario.Products.Select(product => product.Name));
        Assert.Equal([80, 80, 3, 3, 5, 6], scenario.Products.Select(product => product.Band.High));
        Assert.Equal<double>([-3, -3, 0, 0, 0, 0], scenario.Members[0].Limits.Least);
    }

    [Fact]
    public void One_parse_serves_any_day()
    {
        var build = ScenarioFile.Open(folder.Write("market.yaml", """
            format: 1
            start: 2026-10-25
            timeZone: Europe/Copenhagen
            slot: 15min
            grid: {import: 1, export: 0}
            members: [{name: pump, type: switchedLoad, power: 4, worth: 0, run: 2}]
            """));
        File.Delete(folder["market.yaml"]);
        Assert.Equal([100, 92, 96], new LocalDate?[] { null, new(2027, 3, 28), new(2027, 3, 29) }.Select(
            day => build(day).Products.Length));
        Assert.Equal(1, build(null).Members[0].Limits.Most[0]);
    }

    [Fact]
    public void Aliases_and_merges_are_followed()
    {
        var scenario = Load(Head + """
            members:
              - &roof {name: 007, type: producer, most: &sun [1, 2]}
              - {name: no, most: [3, 4], <<: *roof}
              - {name: shop, type: consumer, most: *sun, worth: 1}
            """);
        Assert.Equal(["007", "no", "shop"], scenario.Members.Select(member => member.Name));
        Assert.Equal([-2, -4, 2], scenario.Members.Select(member => member.Limits.Least[1] + member.Limits.Most[1]));
    }

    [Fact]
    public void All_errors_come_at_once_with_line_and_key()
    {
        var problems = Assert.Throws<InputException>(() => Load("""
            format: 1
            start: 2026-06-21
            timeZone: Europe/Viena
            grid: {import: 0.3}
            members:
              - {name: a, type: consumer, mots: 1, worth: 1}
              - name: a
                type: flexibleEv
                capacity: 3
                initial: 4
                worth:
                  - 1
                  - 1e99
            """)).Problems;
        string[] expected =
        [
            ":3: timeZone: unknown time zone 'Europe/Viena'. Did you mean 'Europe/Vienna'?",
            ":4: grid: the key 'export' is missing",
            ":6: a: unknown key 'mots'. Did you mean 'most'?", ":7: a: duplicate name",
            ":8: a.type: this needs the product kind 'flexibility'",
            ":10: a.initial: must be at most 'capacity'", ":13: a.worth, value 2: must be at most",
        ];
        Assert.Equal(expected.Length, problems.Count);
        Assert.All(expected.Zip(problems), pair => Assert.StartsWith(
            folder["market.yaml"] + pair.First, pair.Second, StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("", "the file is empty")]
    [InlineData("- 1", "expected a scenario's keys")]
    [InlineData("format: 2\nfuture: 1", "has format 2")]
    [InlineData(Head, "'members' is missing")]
    [InlineData(Head + "members: []", "at least one member")]
    [InlineData(Head + "members:\n\t- {}", ":5:", "not tabs")]
    [InlineData("format: 1\nname:\u00A0x\nslots: 2", ":2:", "no-break space")]
    [InlineData("format: 1\nslots: 2\ngrid:\n\u00A0\u00A0import: 1\n  export: 0", ":4:", "no-break space")]
    [InlineData("format: 1\nslots: 2\u00A0", ":2:", "no-break space")]
    [InlineData("format: 1\nslots: 2\ngrid: {import:\u00A00.3, export: 0}", ":3:", "no-break space")]
    [InlineData(Head + "members: [{name: a", "not valid YAML")]
    [InlineData(Head + Roof + "---\nformat: 1", ":7: a second document")]
    [InlineData(Head + Roof + "slots: 3", ":6: slots: this key is given twice")]
    [InlineData(Head + Roof + "start: 2026-01-01", "either a number of slots or a day")]
    [InlineData(Head + Roof + "slot: 15", "such as 15min")]
    [InlineData(Head + Roof + "name: !include x", "the tag '!include'")]
    [InlineData(Head + Roof + "name: &a [*a]", "no anchor named 'a'")]
    [InlineData("format: 1\nstart: 2026-10-25\ntimeZone: Europe/Oslo\nslot: 2h", "has 25 hours")]
    [InlineData("format: 1\nstart: 01/02/2026", "YYYY-MM-DD", "'timeZone' is missing")]
    [InlineData("format: 1\nslots: 2\ngrid: {import: 1, export: [0, 2]}\n" + Roof, ":3: grid.export", "slot 2")]
    [InlineData(Head + "members: [{name: a, type: producer, most: [1, 2, 3]}]", "has 3 values, but the market has 2 slots")]
    [InlineData(Head + "members: [{name: a, type: producer, most: 6,4}]", "write a decimal point")]
    [InlineData(Head + "members: [{name: a, type: producer, most: 1, labels: []}]", "at least one of")]
    [InlineData(Head + "members: [{name: a, type: producer, most: 1, labels: green}]", "needs the product kind 'green'")]
    [InlineData(Head + "members: [{name: a, type: switchedLoad, power: 1, worth: 1, run: 3}]", "a.run: no feasible schedule")]
    [InlineData(Head + Green + "members: [{name: a, type: consumer, most: 1, worth: 1, greenShare: 1}]", "set 'least' above 0")]
    public void Mistakes_are_named(string text, params string[] parts) =>
        Run.Of("clear", folder.Write("market.yaml", text)).AssertRefused(["market.yaml", .. parts]);

    [Fact]
    public void Deep_nesting_and_swelling_aliases_are_refused()
    {
        var laughs = Enumerable.Range(1, 30).Select(level => $"a{level}: &a{level} [*a{level - 1}, *a{level - 1}]\n");
        Run.Of("clear", folder.Write("laughs.yaml", "a0: &a0 x\n" + string.Concat(laughs))).AssertRefused("aliases written out");
        Run.Of("clear", folder.Write("deep.yaml", "name: " + new string('[', 100_000))).AssertRefused("nesting");
    }

    private Scenario Load(string text) => ScenarioFile.Load(folder.Write("market.yaml", text));
}
