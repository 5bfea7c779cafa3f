using System.Text;
using static ClockExchange.Server.Tests.Support.Exchange;

namespace ClockExchange.Server.Tests.Networks;

public sealed class NetworkSetupTests
{
    private static readonly MarketSettings Auto = Village.Settings with { Rule = "auto" };

    [Fact]
    public async Task No_auction_starts_until_every_member_has_a_bus()
    {
        await using var exchange = await Start();
        var village = await Village.Found(exchange, Auto, size: 2);
        var network = await village.Upload(exchange);
        Assert.Contains(new BusInfo(6, "Mill Lane 5"), network.Feeder!.Buses);
        Assert.Equal(2, network.Problems.Length);
        await Refused(Refusal.Invalid, "home-00 needs a bus", village.Start());

        var list = Encoding.UTF8.GetBytes("name;bus\nhome-00;6\nhome-01;Church Way 2\n");
        await exchange.Upload<MemberFileReport>($"markets/{village.Market}/member-files", list);
        await village.Change(0, new("renamed"));
        await exchange.Restart();

        var members = await village.Operator.Get<MemberInfo[]>($"markets/{village.Market}/members");
        Assert.Equal(["Church Way 2", "6"], members.Select(member => member.Bus));
        await (await village.Open()).Finish();
    }

    [Fact]
    public async Task An_unknown_bus_is_refused_with_the_member_s_name()
    {
        await using var exchange = await Start();
        var village = await (await Village.Found(exchange, Auto, size: 1)).Place(exchange, "2");
        const string Unknown = "is on bus '77', which lanes.json does not have";
        var members = $"markets/{village.Market}/members";

        await Refused(Refusal.Invalid, $"home-00 {Unknown}", village.Change(0, new("home-00", Bus: "77")));
        await Refused(Refusal.Invalid, $"new {Unknown}", village.Operator.Post<Enrolment>(members, new MemberSettings("new", Bus: "77")));
        await Refused(Refusal.Invalid, "new needs a bus", village.Operator.Post<Enrolment>(members, new MemberSettings("new")));
        await Refused(
            Refusal.Invalid,
            $"new {Unknown}",
            exchange.Upload<MemberFileReport>($"markets/{village.Market}/member-files", "name,bus\nnew,77\n"u8.ToArray()));
    }

    [Fact]
    public async Task Wrong_limits_and_files_are_refused_and_change_nothing()
    {
        await using var exchange = await Start();
        var village = await Village.Found(exchange, Auto);
        await Refused(Refusal.Invalid, "lanes.json", village.Upload(exchange, "name,kWh"u8.ToArray()));
        await Refused(Refusal.Invalid, "voltage.least", village.Limit(new(new(230, 250))));
        await Refused(Refusal.Invalid, "groups[0].members[0]", village.Limit(new(Groups: [new("g", 5, [Guid.NewGuid()])])));
        await Refused(Refusal.Invalid, "loads[0].group", village.Limit(new(Loads: [new([1], Group: "g")])));
        await Refused(Refusal.NotFound, "network", village.Operator.Get<NetworkInfo>(village.Network()));
    }

    [Fact]
    public async Task A_rule_that_keeps_no_limits_runs_only_once_the_network_is_removed()
    {
        await using var exchange = await Start();
        var village = await Village.Found(exchange);
        await village.Limit(new(Transformer: 50));
        await Refused(Refusal.Invalid, "cce cannot keep a network's limits", village.Start());

        await village.Operator.Send(HttpMethod.Delete, village.Network());

        Assert.Null((await (await village.Open()).Finish()).Network);
    }
}
