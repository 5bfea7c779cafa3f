using ClockExchange.Server.Tests.Billing;
using Microsoft.Extensions.Time.Testing;
using static ClockExchange.Server.Tests.Support.Exchange;

namespace ClockExchange.Server.Tests.Running;

/// <summary>The clock stands still in these, so an auction that waited for anybody would never end.</summary>
public sealed class MeterOnlyTests
{
    private readonly FakeTimeProvider time = new(new(2026, 7, 1, 9, 0, 0, TimeSpan.Zero));

    [Theory]
    [InlineData("auto")]
    [InlineData("cce")]
    public async Task The_exchange_bids_from_what_was_known_hedges_and_recovers(string rule)
    {
        await using var exchange = await Start(time);
        var plain = await Auction(exchange, rule, disturb: false);
        var disturbed = await Auction(exchange, rule, disturb: true);

        Assert.Equal(["home-00", "home-01"], plain.Members.Select(award => award.Name));

        // The latest day took a third more than the mean, of which the forecast keeps 0.6, up to the most that was measured.
        Assert.Equal([2.4, -4, 0, 1], plain.Members[1].Package, (left, right) => Math.Abs(left - right) < 1e-6);
        Assert.Contains(plain.Hedge!.Package, volume => volume != 0);
        Assert.Equal(plain.Prices, disturbed.Prices);
        Assert.Equal(plain.Members.Select(award => award.Package), disturbed.Members.Select(award => award.Package));
    }

    [Fact]
    public async Task With_only_meters_and_no_history_there_is_no_auction_but_the_day_is_shared()
    {
        await using var exchange = await Start(time);
        var village = await Village.Found(exchange, Village.Firm, size: 2);
        await village.Change(0, new("home-00", MeterOnly: true));
        await village.Change(1, new("home-01", MeterOnly: true));
        await village.Start();
        Assert.Equal(Phase.Cancelled, (await village.Query(0, after: 0)).Status);

        await village.ReadDay(Village.Day, [3, 0, 0, 0], [-2, 0, 0, 0]);
        Assert.Equal([0.60m, -0.60m], (await village.Bills()).Select(bill => bill.Due!.Value));
    }

    [Fact]
    public async Task A_member_with_meters_has_a_moment_to_bid_for_itself()
    {
        await using var exchange = await Start(time);
        var village = await Village.Found(exchange, Village.Firm, size: 2);
        await village.Change(0, new("home-00", Meters: ["AT 001"]));
        await village.Change(1, new("home-01", Meters: ["AT 002"]));
        await village.Start();
        await village.Register(0);
        time.Advance(TimeSpan.FromSeconds(3));

        await Refused(Refusal.Late, "set meterOnly to false", village.Register(1));
        Assert.Equal(1, (await village.Query(0, after: 0)).Round);
    }

    /// <summary>With a disturbance, the delivery day and the day before have readings, and the server restarts midway.</summary>
    private static async Task<AuctionResult> Auction(Exchange exchange, string rule, bool disturb)
    {
        var village = await Village.Found(exchange, Village.Firm with { Rule = rule, Rounds = 6 });
        await village.Change(1, new("home-01", MeterOnly: true));
        await village.Change(2, new("home-02", MeterOnly: true));
        for (var age = 2; age < 6; age++)
        {
            var error = age % 2 == 0 ? 1 : -1;
            await village.ReadDay(Village.Day.AddDays(-age), [1, 1, 1, 1], [2 + error, -4 - (2 * error), 0, 1]);
        }

        for (var age = 0; disturb && age < 2; age++)
        {
            await village.ReadDay(Village.Day.AddDays(-age), [9, 9, 9, 9], [-9, -9, -9, -9], [5, 5, 5, 5]);
        }

        await village.Start();
        await village.Register(0);
        for (var query = await village.Query(0, 0); query.Deadline is not null; query = await village.Query(0, query.Round))
        {
            if (disturb && query.Round == 3)
            {
                await exchange.Restart();
            }

            await village.Answer(0, query.Round);
        }

        await SharedBillTests.AssertAudited(village);
        return await village.Finish();
    }
}
