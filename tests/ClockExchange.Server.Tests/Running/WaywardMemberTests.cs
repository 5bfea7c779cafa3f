using ClockExchange.Server.Audit;
using Microsoft.Extensions.Time.Testing;
using static ClockExchange.Server.Tests.Support.Exchange;

namespace ClockExchange.Server.Tests.Running;

/// <summary>Member 0 bids as no home would, but within what it has registered.</summary>
public sealed class WaywardMemberTests
{
    private static readonly MarketSettings Market = Village.Settings with { Rule = "auto", Rounds = 8, LocalFee = [0.02] };
    private static readonly Registration Huge = new([-1e6, -1e6, -1e6, -1e6], [1e6, 1e6, 1e6, 1e6], AcceptsMixes: true);

    [Theory]
    [InlineData("auto")]
    [InlineData("cce")]
    public async Task Limits_next_to_zero_do_not_jam_the_auction(string rule)
    {
        await using var exchange = await Start();
        var village = await (await Village.Found(exchange, Market with { Rule = rule }, size: 2)).Start();
        await village.Register(0, new([0, 0, 0, 0], [1, 1, 1, double.Epsilon]));
        await village.Register(1, new([-1, -1, -1, 0], [0, 0, 0, 0]));
        for (var query = await village.Query(0, 0); query.Deadline is not null; query = await village.Query(0, query.Round))
        {
            await Task.WhenAll(village.Answer(0, query.Round, 1, 1, 1, 9e-7), village.Answer(1, query.Round, -1, -1, -1, 0));
        }

        Assert.Equal(0, (await village.Finish()).ImbalanceIndex);
    }

    [Fact]
    public async Task Costs_that_huge_answers_shift_to_others_are_pointed_out()
    {
        await using var exchange = await Start();
        var village = await Village.Found(exchange, Market, size: 4);

        var result = await Bid(village, Village.Limits);

        Assert.Collection(
            result.Warnings,
            warning => Assert.StartsWith("home-00 registered limits more than 10 times", warning, StringComparison.Ordinal),
            warning => Assert.Contains("that local trade saves. home-00 is credited", warning, StringComparison.Ordinal),
            warning => Assert.Matches("more than at the member's own tariff for .*home-01", warning));
        Assert.Contains("has warnings", exchange.Log.Text, StringComparison.Ordinal);
        await File.WriteAllBytesAsync(exchange.Folder["auction.jsonl"], await village.Export(), Cancellation);
        Assert.Contains("warning  home-00", Run.Done("audit", exchange.Folder["auction.jsonl"]).Output, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_plan_alone_shields_a_member_from_huge_answers()
    {
        await using var exchange = await Start();
        var village = await Village.Found(exchange, Market with { LocalFee = null }, size: 4);

        var result = await Bid(village, Village.Limits with { PlanAlone = [0, 0, 0, 0] });

        Assert.All(result.Members.Index().Skip(1), member =>
        {
            // The value whose best answers are Village.Wanted.
            var free = Village.Wanted(member.Index, [0, 0, 0, 0]);
            var value = member.Item.Package.Select((volume, j) => volume * (free[j] - (volume / 2)) / 17).Sum();
            Assert.InRange(value - member.Item.Payment, -1e-6, 10);
        });
    }

    [Fact]
    public async Task The_power_limit_holds_whatever_a_member_registers()
    {
        await using var exchange = await Start();
        var village = await (await Village.Found(exchange, Market with { PowerLimit = 2 }, size: 1)).Start();
        Assert.Equal(2, (await village[0].Get<Terms>($"{village.Route}/terms")).PowerLimit);

        await Refused(Refusal.OutOfLimits, "allows 2 kW", village.Register(0, Huge with { PlanAlone = [13, 0, 0, 0] }));
        await village.Register(0, Huge);
        await village.Query(0, after: 0);
        await exchange.Restart();

        await Refused(Refusal.OutOfLimits, "outside the limits of -12 to 12", village.Answer(0, 1, 0, -13, 0, 0));
        await village.Answer(0, 1, 12, -12, 0, 0);
        Assert.True((await Auditor.Audit(await village.Export())).Passed);
    }

    [Fact]
    public async Task A_plain_auction_warns_only_of_a_member_that_went_silent()
    {
        var time = new FakeTimeProvider();
        await using var exchange = await Start(time);
        var village = await (await Village.Found(exchange, Market)).Open();
        Assert.Empty((await village.Finish()).Warnings);

        await village.Operator.Put<MarketInfo>($"markets/{village.Market}", Market with { Rounds = 1 });
        await village.Open(Village.Day.AddDays(1));
        await Task.WhenAll(village.Answer(1, 1, 1, 1, 1, 1), village.Answer(2, 1, -1, -1, -1, -1));
        time.Advance(TimeSpan.FromSeconds(60));
        await village.Query(0, after: 1);

        Assert.Equal(["Round 1 set the prices, and had no answer from home-00."], (await village.Finish()).Warnings);
    }

    /// <summary>It buys all that it may below one price, and sells all above it, which contradicts nothing.</summary>
    private static async Task<AuctionResult> Bid(Village village, Registration others)
    {
        await village.Start();
        await Task.WhenAll(village.Members.Select((_, i) => village.Register(i, i == 0 ? Huge : others)));
        for (var query = await village.Query(0, 0); query.Deadline is not null; query = await village.Query(0, query.Round))
        {
            await village.Answer(0, query.Round, [.. query.TrialPrices!.Select(price => price < 0.19 ? 1e6 : -1e6)]);
            await Task.WhenAll(Enumerable.Range(1, 3).Select(i => village.Answer(i, query.Round)));
        }

        return await village.Finish();
    }
}
