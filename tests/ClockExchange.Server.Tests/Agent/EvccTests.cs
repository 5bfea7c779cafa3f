using System.Text.Json;
using ClockExchange.Prosumers.Homes;

namespace ClockExchange.Server.Tests.Agent;

public sealed class EvccTests
{
    private const string Route = "/optimize/charge-schedule";

    private static readonly MarketSettings Quarters = Village.Settings with { SlotMinutes = 15, RoundSeconds = 2 };

    [Theory]
    [InlineData("1-ordinary")]
    [InlineData("2-negative-prices")]
    public async Task The_request_is_the_recorded_one_and_the_recorded_reply_becomes_the_plan(string name)
    {
        var recorded = JsonElement.Parse(Recorded($"{name}.request.json"));
        var reply = JsonElement.Parse(Recorded($"{name}.response.json"));
        var series = recorded.GetProperty("time_series");
        await using var evcc = await MockService.Start(_ => new(reply.ToString()));
        await using var exchange = await Exchange.Start();
        var grid = new Tariff(Scaled(series.Numbers("p_N"), 1000), Scaled(series.Numbers("p_E"), 1000));
        var village = await (await Village.Found(exchange, Quarters with { Grid = grid }, size: 1)).Start();

        var award = await OneHome.Award(exchange, village, 0, RecordedHome(exchange, series), "--evcc", evcc.Url);

        var sent = JsonElement.Parse(evcc.Requests.First().Body);
        Assert.All(["dt", "gt", "ft"], list => Near(series.Numbers(list), sent.GetProperty("time_series").Numbers(list), 1e-9));
        Assert.All(["p_N", "p_E"], list => Near(series.Numbers(list), sent.GetProperty("time_series").Numbers(list), 1e-15));
        Assert.All(
            recorded.Items("batteries")[0].EnumerateObject().Where(field => field.Name != "p_a"),
            field => Assert.Equal(field.Value.ToString(), sent.Items("batteries")[0].GetProperty(field.Name).ToString()));
        Near([.. reply.Numbers("grid_import").Zip(reply.Numbers("grid_export"), (a, b) => (a - b) / 1000)], award.Numbers("meter"), 1e-5);
        Near(Scaled(reply.Items("batteries")[0].Numbers("state_of_charge"), 0.001), award.Device("battery").Numbers("charge"), 1e-5);
    }

    [Fact]
    public async Task Through_an_exact_optimiser_a_community_pays_what_it_does_with_the_agents_own()
    {
        var api = new OpenApiFile(Repository.Shared("files/evcc/evcc-optimizer-openapi.yaml"));
        await using var evcc = await MockService.Start(Solve);
        var (own, ownTotal, ownBound) = await Trade([]);
        var (through, total, bound) = await Trade(["--evcc", evcc.Url]);

        Assert.All(evcc.Requests, request => Assert.Empty(api.Faults(request.Path, request.Body)));
        Assert.NotEmpty(api.Faults(Route, Recorded("2-negative-prices.request.json")));
        Assert.True(through.Numbers("package").Sum() < -1, "It has sold nothing.");
        Near(own.Number("saving"), through.Number("saving"), 0.01);
        Near(own.Number("costAlone"), through.Number("costAlone"), 1e-6);

        // Ties between schedules move the prices and so the shares. Each total is within its auction's bound of the least.
        Assert.InRange(total - ownTotal, -ownBound - 1e-6, bound + 1e-6);
        Assert.InRange(Math.Max(bound, ownBound), 0, 0.02);
        var flows = through.Items("devices").Select(device => device.Numbers("energy")).ToList();
        Near(through.Numbers("meter"), [.. flows[0].Select((_, slot) => flows.Sum(device => device[slot]))], 1e-6);

        static async Task<(JsonElement Award, double TotalCost, double LossBound)> Trade(string[] args)
        {
            await using var exchange = await Exchange.Start();
            var settings = Village.Settings with { SlotMinutes = 60, Rule = "auto", Rounds = 20, LocalFee = [0.02], PowerLimit = 6 };
            var village = await (await Village.Found(exchange, settings, size: 2)).Start();
            var home = File.ReadAllLines(Repository.File("examples/home.yaml")).Where(line => !line.Contains("appliance"))
                .Select(line => line.Replace("initial: 2", "initial: 2, final: 2", StringComparison.Ordinal));
            var buyer = home.Where(line => !line.Contains("solar") && !line.Contains("battery"));
            var awards = await Task.WhenAll(
                OneHome.Award(exchange, village, 0, [exchange.Folder.Write("home.yaml", string.Join('\n', home)), .. args]),
                OneHome.Award(exchange, village, 1, exchange.Folder.Write("buyer.yaml", string.Join('\n', buyer))));
            var result = await village.Finish();
            Assert.Empty(result.Inconsistent);
            return (awards[0], awards.Sum(award => award.Number("cost")), result.WelfareLossBound!.Value);
        }
    }

    [Fact]
    public async Task An_infeasible_reply_is_no_answer()
    {
        var infeasible = new MockReply(Recorded("3-infeasible.response.json"));
        await using var evcc = await MockService.Start(_ => infeasible);
        await using var exchange = await Exchange.Start();
        var village = await (await Village.Found(exchange, Quarters, size: 1)).Start();
        string[] args = [Repository.File("examples/home.yaml"), "--evcc", evcc.Url];

        var unregistered = await OneHome.Bid(exchange, village, 0, args);
        Assert.Equal(1, unregistered.Status);
        Assert.Contains("found no schedule: it says 'Infeasible'", unregistered.Error, StringComparison.Ordinal);
        Assert.Null((await village.Statement(0)).Registration);

        evcc.Requests.Clear();
        evcc.Reply = request => evcc.Requests.Count == 3 ? infeasible : Solve(request);
        var run = await OneHome.Bid(exchange, village, 0, args);
        Assert.Contains("round 2 was not answered. evcc's optimiser found no schedule", run.Error, StringComparison.Ordinal);
        Assert.Contains("run as without the market: dishwasher", run.Error, StringComparison.Ordinal);
        Assert.Equal([1, 0, 1], (await village.Progress()).Rounds.Select(round => round.Answers));
    }

    [Fact]
    public async Task An_optimiser_that_holds_to_its_api_gets_zero_for_a_negative_price()
    {
        var api = new OpenApiFile(Repository.Shared("files/evcc/evcc-optimizer-openapi.yaml"));
        await using var evcc = await MockService.Start(request =>
            api.Faults(Route, request.Body) is [] ? Solve(request) : new("""{"message": "validation failed"}""", 400));
        await using var exchange = await Exchange.Start();
        var village = await (await Village.Found(exchange, Village.Settings with { Grid = new([0.3], [-0.05]) }, size: 1)).Start();

        var run = await OneHome.Bid(exchange, village, 0, Repository.File("examples/home.yaml"), "--evcc", evcc.Url);

        Assert.True(run.Status == 0, run.Error);
        Assert.Contains("refuses prices below 0", run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Wrong_replies_and_homes_that_it_cannot_plan_are_named()
    {
        await using var evcc = await MockService.Start(Solve);
        await using var exchange = await Exchange.Start();
        var village = await (await Village.Found(exchange, size: 1)).Start();
        var home = Repository.File("examples/home.yaml");
        (MockReply Reply, string Cause)[] cases =
        [
            (new("<html>"), "does not answer like evcc's optimiser"),
            (new("""{"message": "no solver"}""", 500), "status 500. 'no solver'"),
            (new("""{"status": "Optimal", "batteries": []}"""), "does not hold the 1 batteries"),
            (new("""{"status": "Optimal", "batteries": [null], "grid_import": [1]}"""), "does not have 4 slots"),
            (new("""{"status": "Optimal", "limit_violations": {"grid_import_limit_exceeded": true}}"""), "the connection allows"),
        ];
        foreach (var (reply, cause) in cases)
        {
            evcc.Reply = _ => reply;
            Assert.Contains(cause, (await OneHome.Bid(exchange, village, 0, home, "--evcc", evcc.Url)).Error, StringComparison.Ordinal);
        }

        var plain = exchange.Folder.Write("plain.yaml", string.Join('\n', File.ReadLines(home).Where(line => !line.Contains("battery"))));
        (await OneHome.Bid(exchange, village, 0, plain, "--evcc", evcc.Url)).AssertRefused("has none");
        (await OneHome.Bid(exchange, village, 0, "--exec", "true", "--evcc", evcc.Url)).AssertRefused("need FILE");
    }

    private static string Recorded(string name) => File.ReadAllText(Repository.Shared($"files/evcc/{name}"));

    private static double[] Scaled(double[] values, double factor) => Array.ConvertAll(values, value => value * factor);

    private static string RecordedHome(Exchange exchange, JsonElement series) => exchange.Folder.Write("home.yaml", $$"""
        format: 1
        timeZone: Europe/Vienna
        slot: 15min
        grid: {import: 0.3, export: 0}
        members:
          - name: home
            devices:
              - {type: load, profile: {unit: Wh, list: {{JsonSerializer.Serialize(series.Numbers("gt"))}} } }
              - {type: solar, profile: {unit: Wh, list: {{JsonSerializer.Serialize(series.Numbers("ft"))}} } }
              - {type: battery, capacity: 10, floor: 1, initial: 3, final: 1, power: 5}
        """);

    /// <summary>Answers a request as its OpenAPI file describes it, with one battery, by our own exact kernel.</summary>
    private static MockReply Solve(MockRequest request)
    {
        var asked = JsonElement.Parse(request.Body);
        var series = asked.GetProperty("time_series");
        var store = asked.Items("batteries")[0];
        double Kilo(string field) => store.Number(field) / 1000;
        ImmutableArray<PriceBand> tariff =
            [.. series.Numbers("p_E").Zip(series.Numbers("p_N"), (export, import) => new PriceBand(1000 * export, 1000 * import))];
        var battery = new Battery(
            "battery", Kilo("s_max"), Kilo("c_max"), asked.Number("eta_c"), Kilo("s_initial"), store.Numbers("s_goal")[^1] / 1000);
        var limit = asked.GetProperty("grid").TryGetProperty("p_max_imp", out var watts) ? watts.GetDouble() / 1000 : 1000;
        var plan = new Household(new(
            [.. tariff.Select((band, slot) => new Product("energy", slot, band))],
            series.Numbers("dt")[0] / 3600,
            [.. tariff.Select(band => new SupplierPrices(Export: band.Low, Import: band.High))],
            [battery, new Load("load", Scaled(series.Numbers("gt"), 0.001)), new Generator("roof", Scaled(series.Numbers("ft"), 0.001))])
        {
            ImportLimit = limit,
            ExportLimit = limit,
        }).PlanAlone();
        double[] Part(double[] flows, int sign) => Array.ConvertAll(flows, flow => Math.Max(0, sign * flow * 1000));
        var flows = plan.Devices[0].Flows;
        return new(JsonSerializer.Serialize(new
        {
            status = "Optimal",
            batteries = new[] { new { charging_power = Part(flows, 1), discharging_power = Part(flows, -1) } },
            grid_import = Part(plan.Meter, 1),
            grid_export = Part(plan.Meter, -1),
        }));
    }
}
