using System.Text.Json;
using ClockExchange.Server.Tests.Agent;
using ClockExchange.Server.Tests.Billing;
using Microsoft.Extensions.Time.Testing;
using static ClockExchange.Server.Tests.Support.Exchange;

namespace ClockExchange.Server.Tests.Networks;

public sealed class NetworkAuctionTests
{
    private const string Car = "{type: ev, arrival: '00:00', departure: '06:00', energy: 14, power: 11}";

    private static readonly Tariff Own = new([0.19, 0.25, 0.25, 0.25], [0.05]);

    [Fact]
    public async Task Agents_reach_the_outcome_of_clear_across_a_restart()
    {
        await using var exchange = await Start();
        var file = exchange.Folder.Write("lane.yaml", $$$"""
            format: 1
            timeZone: Europe/Vienna
            start: 2026-06-21
            slot: 1h
            grid: {import: {daily: {"00:00": 0.2, "03:00": 0.22, "06:00": 0.3}}, export: 0.05}
            network:
              file: '{{{Lanes.FeederPath}}}'
              voltage: {least: 0.975, most: 1.05}
              loads: [{bus: Mill Lane 4, profile: 2}]
            members:
              - {name: home-00, bus: Mill Lane 5, devices: [{{{Car}}}, {type: battery, capacity: 8, power: 4, final: 0}, {type: load, profile: 1}]}
              - name: home-01
                bus: Mill Lane 3
                tariff: {import: {daily: {"00:00": 0.19, "06:00": 0.25}}, export: 0.05}
                devices: [{{{Car}}}]
              - name: home-02
                bus: Mill Lane 2
                devices: [{{{Car}}}, {type: appliance, power: 2, duration: 2, earliest: "01:00", latest: "18:00"}]
            """);
        var simulated = Run.Json("clear", file, "--rounds", "14", "--seed", "7");
        var market = new MarketSettings(
            "Lane", "Europe/Vienna", new([0.2, 0.22, 0.3, 0.3, 0.3, 0.3, 0.3, 0.3], [0.05]), SlotMinutes: 60, Rounds: 14, Seed: 7);
        var village = await (await Village.Found(exchange, market)).Place(exchange, "Mill Lane 5", "Mill Lane 3", "Mill Lane 2");
        await village.Change(1, new("home-01", Own));
        await village.Limit(new(new(0.975, 1.05), Loads: [new([2], "Mill Lane 4")]));
        await village.Start();

        var agents = Task.WhenAll(village.Members.Select((member, i) => OneHome.Award(exchange, village, i, file, "--member", member.Name)));
        await village.Query(0, after: simulated.Items("rounds").Length - 2);
        await exchange.Restart();
        var awards = await agents;

        var result = await village.Operator.Get<AuctionResult>($"{village.Route}/result");
        var network = simulated.GetProperty("network");
        var rounds = (await village.Progress()).Rounds;
        Assert.Equal(simulated.Items("rounds").Select(round => round.Numbers("prices")), rounds.Select(round => round.TrialPrices));
        Assert.Equal("overloaded", network.GetProperty("alone").Text("status"));
        Assert.Empty(result.Network!.Breaches);
        Assert.Equal(0.975, result.Network.LeastVoltage!.Value, 1e-4);
        Assert.Equal(3, result.Members.DistinctBy(award => award.Network!.Prices.Max()).Count());
        foreach (var (i, member) in simulated.Items("members").Index())
        {
            Assert.Equal(member.Numbers("meter"), awards[i].Numbers("meter"));
            Assert.Equal(member.Number("payment"), awards[i].Number("payment"));
            Assert.Equal(network.Items("members")[i].Numbers("prices"), result.Members[i].Network!.Prices);
        }

        await SharedBillTests.AssertAudited(village);
    }

    [Fact]
    public async Task A_member_that_states_no_meter_has_the_network_s_price_in_its_trial_prices()
    {
        await using var exchange = await Start();
        var village = await (await Lanes.Crowded(exchange)).Open();
        var result = await village.Finish();

        var behind = result.Members[0].Package.Zip(result.Members[1].Package, (one, other) => one + other).ToList();
        Assert.Equal(1.2, behind.Max(Math.Abs), 0.002);
        var asked = (await village.Statement(0)).Rounds[result.BestRound - 1];
        Assert.Null(asked.NetworkPrices);
        Assert.Equal(result.Prices.Zip(result.Members[0].Network!.Prices, (price, placed) => price + placed), asked.TrialPrices);
        Assert.Contains(result.Members[0].Network!.Prices, price => Math.Abs(price) > 0.01);
        Assert.All(result.Members[2].Network!.Prices, price => Assert.Equal(0, price));
        Assert.Equal(Math.Round((decimal)result.External.Cost, 2), (await village.Bills()).Sum(bill => bill.Total));
    }

    [Fact]
    public async Task A_meter_is_given_exactly_by_those_who_registered_to_and_within_their_limits()
    {
        await using var exchange = await Start();
        var village = await (await Lanes.Crowded(exchange)).Start();
        await Task.WhenAll(village.Register(0, Village.Limits with { StatesMeter = true }), village.Register(1), village.Register(2));
        Assert.Equal(4, (await village.Query(0, after: 0)).NetworkPrices!.Length);
        Task<Receipt> Send(int member, double[]? meter) =>
            village[member].Put<Receipt>($"{village.Route}/rounds/1/answer", new Answer([1, 0, 0, 0], Meter: meter));

        await Refused(Refusal.Invalid, "meter must be given", Send(0, null));
        await Refused(Refusal.Invalid, "meter must be given", Send(1, [1, 0, 0, 0]));
        await Refused(Refusal.Invalid, "meter must have 4 numbers", Send(0, [1]));
        await Refused(Refusal.OutOfLimits, "meter[2] is 6", Send(0, [1, 0, 6, 0]));
        Assert.Equal(await Send(0, [1, 2, 0, 0]), await Send(0, [1, 2, 0, 0]));
        await Refused(Refusal.Conflict, "Another answer", Send(0, [1, 3, 0, 0]));
    }

    [Theory]
    [InlineData(true, 9)]
    [InlineData(false, 12)]
    public async Task Forecasts_of_those_with_only_a_meter_and_their_errors_leave_less_room(bool margin, double room)
    {
        await using var exchange = await Start(new FakeTimeProvider(new(2026, 6, 20, 9, 0, 0, TimeSpan.Zero)));
        var village = await Village.Found(exchange, Village.Firm with { Rule = "auto", Rounds = 20 }, size: 2);
        await village.Limit(new(Transformer: 4, Margin: margin));
        await village.Change(1, new("home-01", MeterOnly: true));

        // The limit is 24 kWh a slot. The meter reads 12 on average, and up to 3 more.
        foreach (var (age, flow) in new[] { (2, 12.0), (3, 15), (4, 9) })
        {
            await village.ReadDay(Village.Day.AddDays(-age), null, [flow, flow, flow, flow]);
        }

        await village.Start();
        await village.Register(0, new([0, 0, 0, 0], [20, 20, 20, 20], AcceptsMixes: true));
        for (var query = await village.Query(0, 0); query.Deadline is not null; query = await village.Query(0, query.Round))
        {
            await village.Answer(0, query.Round, [.. query.TrialPrices!.Select(price => Math.Clamp(30 - (40 * price), 0, 20))]);
        }

        var result = await village.Finish();
        Assert.All(result.Members[0].Network!.Meter, flow => Assert.Equal(room, flow, 0.05));
        Assert.All(result.Members[1].Network!.Meter, flow => Assert.Equal(12, flow, 1e-6));
        await SharedBillTests.AssertAudited(village);
    }

    [Fact]
    public async Task Where_nothing_fits_the_result_says_so_and_names_the_place()
    {
        await using var exchange = await Start();
        var village = await Village.Found(exchange, Village.Settings with { Rule = "auto", Rounds = 6 });
        await village.Limit(new(Transformer: 10, Loads: [new([0, 0, 20, 0])]));
        var result = await (await village.Open()).Finish();

        Assert.Equal(Ending.Overloaded, result.Status);
        Assert.Equal(("transformer", 3), (Assert.Single(result.Network!.Breaches).Element, result.Network.Breaches[0].Slot));
        Assert.Contains("worst at transformer in slot 3", result.Warnings[0], StringComparison.Ordinal);
        await SharedBillTests.AssertAudited(village);
    }

    [Fact]
    public async Task A_member_is_shown_the_prices_of_its_own_place_and_nothing_else_of_the_network()
    {
        await using var exchange = await Start();
        var village = await (await Lanes.Crowded(exchange)).Open();
        var place = (await village.Finish()).Members[0].Network!;
        string[] secrets =
        [
            "Mill Lane", "lanes.json", "leastVoltage",
            .. place.Prices.Concat(place.Meter).Append(place.Charge).Where(value => value != 0).Select(value => JsonSerializer.Serialize(value)),
        ];

        foreach (var route in (string[])["terms", "query", "statement", "bill"])
        {
            var body = JsonElement.Parse(await village[2].Send(HttpMethod.Get, $"{village.Route}/{route}")).GetRawText();
            Assert.All(secrets, secret => Assert.DoesNotContain(secret, body, StringComparison.Ordinal));
        }

        Assert.Equivalent(place, (await village.Statement(0)).Award!.Network, strict: true);
        foreach (var route in (string[])[village.Network(), $"{village.Route}/result", $"{village.Route}/record"])
        {
            await Refused(Refusal.Forbidden, "", village[2].Send(HttpMethod.Get, route));
        }
    }
}
