using System.Globalization;
using ClockExchange.Server.Markets;
using Microsoft.Extensions.Time.Testing;
using static ClockExchange.Server.Tests.Support.Exchange;

namespace ClockExchange.Server.Tests.Markets;

public sealed class MarketTests
{
    [Theory]
    [InlineData("13:00", "2026-03-28T12:00Z", "2026-03-29T11:00Z")]
    [InlineData("02:30", "2026-03-28T12:00Z", "2026-03-29T01:30Z")]
    [InlineData("02:30", "2026-10-24T12:00Z", "2026-10-25T00:30Z")]
    [InlineData("02:30", "2026-10-25T00:30Z", "2026-10-26T01:30Z")]
    public void A_daily_start_follows_the_clock_of_the_market(string at, string now, string next) =>
        Assert.Equal(Time(next), Schedule.NextStart(Village.Settings with { DailyAt = at }, Time(now)));

    [Theory]
    [InlineData(3, 29, new[] { 0.0, 1, 3, 4 }, 23)]
    [InlineData(10, 25, new[] { 0.0, 1, 2, 2 }, 25)]
    public void A_tariff_follows_the_clock_on_a_day_when_it_changes(int month, int day, double[] first, int slots)
    {
        var hours = new MarketDay(Village.Settings with { SlotMinutes = 60 }, new(2026, month, day));
        var spread = hours.Spread("", new([.. Enumerable.Range(0, 24).Select(hour => (double)hour)], [0]));
        Assert.Equal(first, spread.Import[..4]);
        Assert.Equal((slots, 23), (spread.Import.Length, spread.Import[^1]));
    }

    [Fact]
    public async Task A_daily_auction_starts_once_also_after_an_outage_but_not_for_a_day_that_has_begun()
    {
        var time = new FakeTimeProvider(Time("2026-06-20T10:59Z"));
        await using var exchange = await Start(time);
        var village = await Village.Found(exchange, Village.Settings with { DailyAt = "13:00" });
        var market = $"markets/{village.Market}";
        async Task Reach(string next, params int[] days)
        {
            for (var tries = 0; (await exchange.Operator.Get<MarketInfo>(market)).NextStart != Time(next); tries++)
            {
                Assert.True(tries < 3000, $"The next start is not {next}.");
                await Task.Delay(10, Cancellation);
            }

            var auctions = await exchange.Operator.Get<AuctionInfo[]>($"{market}/auctions");
            Assert.Equal(days, auctions.Select(auction => auction.Day.Day));
            await Task.WhenAll(
                auctions.Select(auction => exchange.Operator.Send(HttpMethod.Post, $"auctions/{auction.Id}/cancel")));
        }

        await Reach("2026-06-20T11:00Z");
        time.Advance(TimeSpan.FromMinutes(1));
        await Reach("2026-06-21T11:00Z", 21);
        await exchange.Restart(() => time.SetUtcNow(Time("2026-06-21T20:00Z")));
        await Reach("2026-06-22T11:00Z", 22, 21);
        await exchange.Restart(() => time.SetUtcNow(Time("2026-06-22T23:00Z")));
        await Reach("2026-06-23T11:00Z", 22, 21);
    }

    [Fact]
    public async Task An_auction_keeps_the_tariffs_of_its_day_as_they_were_at_its_start()
    {
        await using var exchange = await Start();
        var village = await Village.Found(
            exchange, Village.Settings with { OtherKinds = [new("flexibility", new([0.05], [0]))] });
        Task Set(string holder, string day, double import) =>
            village.Operator.Send(
                HttpMethod.Put, $"markets/{village.Market}/{holder}tariffs/{day}", new Tariff([import, 0.5], [0]));
        await Set("", "2026-06-21", 0.21);
        await Set("", "2026-06-22", 0.22);
        await Set($"members/{village.Members[1].Id}/", "2026-06-21", 0.4);
        await village.Start();
        await Set("", "2026-06-21", 0.99);

        var terms = await Task.WhenAll(
            village[0].Get<Terms>($"{village.Route}/terms"), village[1].Get<Terms>($"{village.Route}/terms"));
        Assert.Equal(
            [0.21, 0.21, 0.5, 0.5, 0.05, 0.05, 0.05, 0.05], terms[1].Delivery.Products.Select(product => product.Import));
        Assert.Equal([[0.21, 0.21, 0.5, 0.5], [0.4, 0.4, 0.5, 0.5]], terms.Select(each => each.Tariff.Import));
        await Refused(Refusal.Invalid, "above the import price", Set("", "2026-06-21", -1));
        await Refused(Refusal.Invalid, "2026-06-21", Set("", "01-02-2026", 1));
    }

    [Fact]
    public async Task Settings_on_which_no_auction_could_run_are_refused()
    {
        await using var exchange = await Start();
        var good = Village.Settings;
        (MarketSettings, string)[] bad =
        [
            (good with { Name = " " }, "name must"),
            (good with { TimeZone = "Vienna" }, "timeZone"),
            (good with { SlotMinutes = 0 }, "slotMinutes"),
            (good with { SlotMinutes = 7 }, "slotMinutes"),
            (good with { Currency = "€" }, "currency"),
            (good with { Grid = new([], [0]) }, "grid.import has 0 prices"),
            (good with { Grid = new([1, 1, 1], [0]) }, "do not divide a day of 4 slots"),
            (good with { Grid = new([1], [0, 2]) }, "grid.export is 2 in slot 3"),
            (good with { LocalFee = [-0.01] }, "localFee"),
            (good with { OtherKinds = [new("energy", good.Grid)] }, "already has"),
            (good with { Rule = "best" }, "rule must be one of auto"),
            (good with { Rounds = 0 }, "rounds"),
            (good with { RoundSeconds = 0 }, "roundSeconds"),
            (good with { DailyAt = "25:00" }, "dailyAt"),
        ];
        foreach (var (settings, reason) in bad)
        {
            await Refused(Refusal.Invalid, reason, exchange.Operator.Post<MarketInfo>("markets", settings));
        }

        await Refused(Refusal.Invalid, "no members", (await Village.Found(exchange, size: 0)).Start());
        await Refused(Refusal.Invalid, "clocks change", (await Village.Found(exchange)).Start(new(2026, 3, 29)));
    }

    private static DateTimeOffset Time(string text) => DateTimeOffset.Parse(text, CultureInfo.InvariantCulture);
}
