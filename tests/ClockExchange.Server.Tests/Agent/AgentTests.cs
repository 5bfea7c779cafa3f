using System.Text.Json;

namespace ClockExchange.Server.Tests.Agent;

public sealed class AgentTests
{
    // The clocks go back on this day, which so has 25 hours.
    private const string Street = """
        format: 1
        timeZone: Europe/Vienna
        start: 2026-10-25
        slot: 1h
        grid: {import: {daily: {"00:00": 0.2, "06:00": 0.3, "18:00": 0.35}}, export: 0.07}
        localFee: 0.02
        members:
          - name: Zoë
            devices:
              - {type: load, profile: 0.4}
              - {type: solar, profile: &sun {unit: kW, daily: {"00:00": 0, "09:00": 2, "11:00": 5, "15:00": 1, "17:00": 0}}}
              - {type: battery, capacity: 8, power: 3, initial: 2, final: 2}
          - name: car
            tariff: {import: 0.33, export: 0.03}
            devices:
              - {type: load, profile: 0.6}
              - {type: ev, arrival: "10:00", departure: "20:00", energy: 9, power: 7.4}
              - {type: appliance, power: 1.1, duration: 2, earliest: "08:00", latest: "21:00"}
          - name: roof
            devices:
              - {type: solar, profile: {<<: *sun, factor: 0.6}}
              - {type: heatPump, power: 2.5, cop: 3.5, heatLoss: 0.18, timeConstant: 45, initial: 20.5, final: 20.5, outdoor: 8}
        """;

    private static readonly MarketSettings Market = new(
        "Street", "Europe/Vienna", new([0.2, 0.3, 0.3, 0.35], [0.07]), SlotMinutes: 60, LocalFee: [0.02], Rounds: 8, Seed: 7);

    [Theory]
    [InlineData("auto")]
    [InlineData("cce")]
    public async Task Separate_agents_reach_the_outcome_of_clear_across_a_restart(string rule)
    {
        await using var exchange = await Exchange.Start();
        var (folder, file) = (exchange.Folder, exchange.Folder.Write("street.yaml", Street));
        var simulated = Run.Json("clear", file, "--rule", rule, "--rounds", "8", "--seed", "7");
        var market = $"markets/{(await exchange.Operator.Post<MarketInfo>("markets", Market with { Rule = rule })).Id}";
        using var first = await Join(exchange, market, new("roof"));
        using var second = await Join(exchange, market, new("Zoë"));
        using var third = await Join(exchange, market, new("car", new([0.33], [0.03])));
        var opened = await exchange.Operator.Post<AuctionInfo>($"{market}/auctions", new AuctionRequest(new(2026, 10, 25)));
        var auction = $"auctions/{opened.Id}";

        await exchange.Operator.Get<AuctionProgress>($"{auction}?after=8&wait=60");
        await exchange.Restart();
        await Task.WhenAll(first.Succeed(), second.Succeed(), third.Succeed());

        var result = await exchange.Operator.Get<AuctionResult>($"{auction}/result");
        var rounds = (await exchange.Operator.Get<AuctionProgress>(auction)).Rounds;
        Assert.Equal(simulated.Items("rounds").Select(each => each.Numbers("prices")), rounds.Select(each => each.TrialPrices));
        var sent = JsonElement.Parse(await exchange.Operator.Send(HttpMethod.Get, $"{auction}/result"));
        Assert.All(sent.EnumerateObject(), field => Assert.True(simulated.TryGetProperty(field.Name, out _), field.Name));
        Assert.Equal((simulated.Text("status"), simulated.Number("bestRound")), (sent.Text("status"), result.BestRound));
        Assert.True(rule == "cce" || result.Warnings is [], string.Join(' ', result.Warnings));
        Assert.Equal(simulated.GetProperty("external").Number("cost"), result.External.Cost);
        foreach (var member in simulated.Items("members"))
        {
            var award = JsonElement.Parse(File.ReadAllText(folder[$"{member.Text("name")}/award-2026-10-25.json"]));
            Assert.Equal(member.Numbers("package"), award.Numbers("package"));
            Assert.Equal(member.Numbers("meter"), award.Numbers("meter"));
            Assert.All(
                ["payment", "fee", "credit", "importCharge", "localFee", "supplierCost", "cost"],
                field => Assert.Equal(member.Number(field), award.Number(field), tolerance: field == "cost" ? 1e-9 : 0));

            // A home that keeps to its schedule pays what the simulation says.
            var id = result.Members.Single(each => each.Name == member.Text("name")).Member;
            await exchange.Operator.Send(
                HttpMethod.Post, $"{auction}/readings", new MeterReadings([new(id, [.. award.Numbers("meter")])]));
            var bills = await exchange.Operator.Get<MemberBill[]>($"{auction}/bills");
            Assert.Equal(member.Number("cost"), (double)bills.Single(bill => bill.Member == id).Total, tolerance: 0.02);
        }

        Assert.Equal(1 + (3 * 25), File.ReadAllLines(folder["Zoë/schedule-2026-10-25.csv"]).Length);
        File.WriteAllBytes(folder["auction.jsonl"], await exchange.Operator.Send(HttpMethod.Get, $"{auction}/record"));
        Run.Done("audit", folder["auction.jsonl"]);
    }

    [Fact]
    public async Task The_examples_bid_against_each_other()
    {
        var python = ClockxProcess.Installed("python3", "python.exe");
        await using var exchange = await Exchange.Start();
        var village =
            await (await Village.Found(exchange, Village.Settings with { SlotMinutes = 30, Rule = "auto", Rounds = 6 })).Start();
        using var bidder = new ClockxProcess(
            python, exchange.Folder.Root, [Repository.File("examples/bidder.py"), exchange.Url],
            ("CLOCKX_TOKEN", village.Members[0].Token), ("no_proxy", "*"));

        await Task.WhenAll(
            Bid(exchange, village, 1, "--exec", $"\"{python}\" \"{Repository.File("examples/optimiser.py")}\""),
            Bid(exchange, village, 2, Repository.File("examples/home.yaml")),
            bidder.Succeed());

        var (result, progress) = (await village.Finish(), await village.Progress());
        Assert.All(progress.Rounds, round => Assert.Equal(3, round.Answers));
        Assert.StartsWith(
            Invariant($"Awarded {result.Members[0].Package.Sum():F2} kWh"), bidder.Output, StringComparison.Ordinal);
        Assert.InRange(result.Members[1].Package.Sum(), 1, 6 + 1e-6);
        Assert.Empty(result.Inconsistent);
    }

    [Fact]
    public async Task A_household_keeps_to_the_power_limit_of_its_market()
    {
        await using var exchange = await Exchange.Start();
        var settings = Village.Settings with { SlotMinutes = 30, PowerLimit = 2 };
        var village = await (await Village.Found(exchange, settings, size: 1)).Start();

        await Bid(exchange, village, 0, Repository.File("examples/home.yaml"));

        Assert.All((await village.Statement(0)).Rounds, round => Assert.Equal(1, round.Package!.Max(Math.Abs), tolerance: 1e-6));
    }

    [Fact]
    public async Task An_optimiser_that_fails_loses_only_that_round()
    {
        _ = ClockxProcess.Installed("sh");
        await using var exchange = await Exchange.Start();
        var village = await (await Village.Found(exchange, Village.Settings with { RoundSeconds = 3 }, size: 1)).Start();
        const string script = """
            while read -r line; do case "$line" in
              *'"terms"'*) echo '{"least": [0, 0, 0, 0], "most": [1, 1, 1, 1]}' ;;
              *'"round":2'*) echo '{"pakage": []}' ;;
              *'"query"'*) echo '{"package": [1, 0, 0, 0]}' ;;
            esac; done
            """;

        var run = await Bid(exchange, village, 0, "--exec", script);

        Assert.Contains(
            "round 2 was not answered. The optimiser's reply is wrong at $.pakage", run.Error, StringComparison.Ordinal);
        Assert.Equal([1, 0, 1], (await village.Progress()).Rounds.Select(round => round.Answers));
    }

    [Fact]
    public async Task An_agent_fetches_the_award_that_it_missed_and_goes_on_after_a_cancelled_auction()
    {
        await using var exchange = await Exchange.Start();
        var village = await (await Village.Found(exchange, Village.Settings with { SlotMinutes = 30 }, size: 1)).Start();
        var home = Repository.File("examples/home.yaml");
        await Bid(exchange, village, 0, home);

        using var agent = ClockxProcess.Start(
            exchange.Folder.Root, "agent", home, "--url", exchange.Url, "--token-file", "0.token");
        await agent.Await("(award-2026-06-21)");
        Assert.Equal(
            File.ReadAllText(exchange.Folder["0/award-2026-06-21.json"]),
            File.ReadAllText(exchange.Folder["award-2026-06-21.json"]));
        await village.Operator.Post<Enrolment>($"markets/{village.Market}/members", new MemberSettings("absent"));
        await village.Start(Village.Day.AddDays(1));
        await agent.Await("(auction for 2026-06-22 is open)");
        await village.Cancel();
        await village.Start(Village.Day.AddDays(2));
        await agent.Await("(auction for 2026-06-23 is open)");
    }

    [Fact]
    public async Task Mistakes_in_starting_an_agent_are_named()
    {
        await using var exchange = await Exchange.Start();
        var village = await (await Village.Found(exchange)).Start();
        var (home, street) = (Repository.File("examples/home.yaml"), exchange.Folder.Write("street.yaml", Street));
        Run With(string token, params string[] args) =>
            Run.Of(["agent", .. args, "--once", "--url", exchange.Url, "--token-file", exchange.Folder.Write("token", token)]);

        var abroad = exchange.Folder.Write("abroad.yaml", File.ReadAllText(home).Replace("Europe/Vienna", "Europe/London"));
        With(village.Members[0].Token, abroad).AssertRefused("abroad.yaml", "timeZone: Europe/Vienna");
        With(village.Members[0].Token, street).AssertRefused("no member named 'home-00'", "--member");
        With(village.Members[0].Token, street, "--member", "Zoe").AssertRefused("no member named 'Zoe'");
        With(village.Members[0].Token, home, "--exec", "true").AssertRefused("either FILE");
        With(exchange.Token, home).AssertRefused("operator's token");
        With("clockx_wrong", home).AssertRefused("does not know this token");
        With("two\nlines", home).AssertRefused("token and nothing else");
        Run.Of("agent", home, "--url", $"{exchange.Url}api/v1", "--token-file", exchange.Folder.Write("token", exchange.Token))
            .AssertRefused("no exchange here");
    }

    private static async Task<ClockxProcess> Join(Exchange exchange, string market, MemberSettings member) => new(
        ClockxProcess.Program,
        exchange.Folder.Root,
        ["agent", "street.yaml", "--url", exchange.Url, "--once", "--out", member.Name],
        ("CLOCKX_TOKEN", (await exchange.Operator.Post<Enrolment>($"{market}/members", member)).Token));

    private static Task<Run> Bid(Exchange exchange, Village village, int member, params string[] args) => Task.Factory.StartNew(
        () => Run.Done(
        [
            "agent", .. args, "--once", "--url", exchange.Url, "--out", exchange.Folder[$"{member}"],
            "--token-file", exchange.Folder.Write($"{member}.token", $"\uFEFF{village.Members[member].Token}\r\n"),
        ]),
        Exchange.Cancellation,
        TaskCreationOptions.LongRunning,
        TaskScheduler.Default);
}
