using System.Diagnostics;
using System.Globalization;
using System.IO.Compression;
using System.Text;
using System.Text.Json;
using ClockExchange.Server.Feeds;
using ClockExchange.Server.Markets;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using static ClockExchange.Server.Tests.Feeds.FeedRig;

namespace ClockExchange.Server.Tests.Feeds;

/// <summary>The life of a feed of prices, with made-up replies in aWATTar's form.</summary>
public sealed class PriceFeedTests
{
    /// <summary>13:00 in Vienna, on the day before the clocks go back.</summary>
    private const string Noon = "2026-10-24T11:00Z";
    private const string Tomorrow = "2026-10-25";

    private static readonly PriceFeed Feed = new(FeedSource.Awattar, "AT", new(0.1, 0.2));

    [Fact]
    public async Task Nothing_is_fetched_unless_both_the_server_and_the_market_switch_it_on()
    {
        await using var off = await Start(Noon, isOn: false);
        await using var on = await Start(Noon);

        await Exchange.Refused(Refusal.Invalid, "--feed awattar", off.Set(Feed));
        await Exchange.Refused(Refusal.Invalid, "--feed openMeteo", off.Set(null, new(FeedSource.OpenMeteo, 48, 16)));
        var sources = await off.Exchange.Operator.Get<FeedSourceInfo[]>($"{off.Route}/feed-sources");
        await on.Exchange.Operator.Post<FeedStatus>($"{on.Route}/feeds/fetch");
        await on.Set(Feed);
        await on.Set(null);
        await on.After(600);

        Assert.Equal([FeedSource.File], sources.Where(source => source.IsOn).Select(source => source.Source));
        Assert.Empty(off.Requests.Concat(on.Requests));
    }

    [Fact]
    public async Task No_setting_of_a_market_reaches_the_address()
    {
        await using var rig = await Start(Noon, Hourly with { Currency = "GBP" });
        foreach (var source in new[] { FeedSource.Entsoe, FeedSource.EnergyCharts, FeedSource.Awattar, FeedSource.NordPool,
            FeedSource.Octopus })
        {
            foreach (var area in new[] { null, "", "AT&x=1", "E-1R-../../x-C", "AT/../x", rig.Address })
            {
                await Exchange.Refused(Refusal.Invalid, "prices.area", rig.Set(new(source, area, ExchangeRate: 1)));
            }
        }

        var withAddress = new { prices = new { source = "awattar", area = "AT", url = rig.Address } };
        await Assert.ThrowsAsync<RefusalException>(
            () => rig.Exchange.Operator.Put<FeedStatus>($"{rig.Route}/feeds", withAddress));
        await Exchange.Refused(Refusal.Invalid, "what 1 EUR is in GBP", rig.Set(Feed));
        await Exchange.Refused(Refusal.Invalid, "0.2 for 20%", rig.Set(Feed with { Import = new(Vat: 20) }));
        await Exchange.Refused(Refusal.Invalid, "at most 366 days", rig.Set(Feed with { From = new(2020, 1, 1) }));
    }

    [Theory]
    [InlineData("awatar", "Did you mean 'awattar'?")]
    [InlineData("entsoe", "CLOCKX_ENTSOE_KEY")]
    [InlineData("awattar=file:///prices", "the address must be")]
    [InlineData("open-meteo=http://mirror.example", "must start with https")]
    public void A_wrong_flag_is_explained(string flag, string cause) => Assert.Contains(
        cause,
        Assert.Throws<SetupException>(() => FeedAccess.Parse(flag, name => name == "CLOCKX_OPENMETEO_KEY" ? Key : null)).Message,
        StringComparison.Ordinal);

    [Fact]
    public async Task The_server_fetches_by_itself_and_two_markets_share_a_reply()
    {
        await using var rig = await Start(Noon, Hourly with { Currency = "CHF" });
        var other = await Village.Found(rig.Exchange, Hourly, size: 0);
        rig.Answer = Published(until: "2026-10-25T23:00Z");
        await rig.Set(Feed with { ExchangeRate = 0.5 });
        await rig.Exchange.Operator.Put<FeedStatus>($"markets/{other.Market}/feeds", new FeedSettings(Feed));

        rig.Time.Advance(TimeSpan.FromSeconds(5));
        var waited = Stopwatch.StartNew();
        while ((await Task.WhenAll(new[] { rig.Village, other }.Select(Status))).Any(status => status.Prices!.LastSuccess is null))
        {
            Assert.True(waited.Elapsed < TimeSpan.FromMinutes(2), "The server has not fetched.");
            await Task.Delay(50, Exchange.Cancellation);
        }

        var import = (await rig.Tariff(Tomorrow)).Import;
        Assert.Equal([0.1332, 0.1338, 0.12, 0.1206], import[..4]);
        Assert.Equal(25, import.Length);
        Assert.Single(rig.Requests);

        static Task<FeedStatus> Status(Village village) => village.Operator.Get<FeedStatus>($"markets/{village.Market}/feeds");
    }

    [Fact]
    public async Task The_daily_auction_waits_for_late_prices_and_the_operator_is_told()
    {
        await using var rig = await Start("2026-10-24T10:00Z", Hourly with { DailyAt = "13:00" });
        rig.Answer = Published(until: "2026-10-24T22:00Z");
        await rig.Set(Feed);
        Assert.Null((await rig.After(0)).Prices!.Problem);
        Assert.Empty(await rig.ToDo());

        Assert.Equal("aWATTar has no prices for 2026-10-25 yet.", (await rig.After(60)).Prices!.Problem);
        Assert.Empty(await StartDue(rig));
        Assert.Equal([new(ToDoKind.CheckPriceFeed, Day: new(2026, 10, 25))], await rig.ToDo());

        rig.Answer = Published(until: "2026-10-25T23:00Z");
        await rig.After(15);
        var auction = Assert.Single(await StartDue(rig));
        var terms = await rig.Village[0].Get<Terms>($"auctions/{auction.Id}/terms");
        Assert.Equal((await rig.Tariff(Tomorrow)).Import, terms.Tariff.Import);
        Assert.False(auction.OnStandingPrices);
        Assert.Empty(await rig.ToDo());
    }

    [Fact]
    public async Task An_auction_without_its_prices_says_so_and_a_day_of_failures_stays_within_the_allowance()
    {
        await using var rig = await Start("2026-10-23T22:00Z", Hourly with { DailyAt = "13:00", RegistrationSeconds = 86400 });
        await rig.Set(Feed with { WaitUntil = "23:00" });
        for (var status = await rig.After(0); status.Prices!.NextAttempt.Hour != 21;)
        {
            status = await rig.After((status.Prices.NextAttempt - rig.Time.GetUtcNow()).TotalMinutes);
        }

        Assert.Empty(await StartDue(rig));
        var last = await rig.After(31);

        var auction = Assert.Single(await StartDue(rig));
        Assert.True(auction.OnStandingPrices);
        Assert.InRange(rig.Requests.Count, 40, 60);
        Assert.Equal(rig.Requests.Count, last.Prices!.Failures);
        Assert.Equal([ToDoKind.CheckPriceFeed, ToDoKind.AuctionedOnStandingPrices], (await rig.ToDo()).Select(each => each.Kind));
        Assert.True((await rig.After(0)).Days[^1].AuctionedOnStandingPrices);
        Assert.Contains("began before the feed had brought", rig.Exchange.Log.Text, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(FeedSource.Awattar, 200, """{"object": "list", "data": []}""", 0, "has no prices for 2 days")]
    [InlineData(FeedSource.NordPool, 204, "", 0, "has no prices for 2 days")]
    [InlineData(FeedSource.EnergyCharts, 404, "no content available", 0, "has no prices for 2 days")]
    [InlineData(FeedSource.Entsoe, 400, "<Reason><text>No matching data found</text></Reason>", 0, "has no prices for 2 days")]
    [InlineData(
        FeedSource.Entsoe, 401, "<Reason><text>Unknown\ttoken</text></Reason>", 1, "key may be wrong. It says 'Unknown token'.")]
    [InlineData(FeedSource.Entsoe, 200, $"<Reason><text>Bad {Key}</text></Reason>", 1, "ENTSO-E answered with status 200.")]
    [InlineData(FeedSource.EnergyCharts, 400, """{"detail": "no such zone"}""", 1, "may be wrong. It says 'no such zone'.")]
    [InlineData(FeedSource.Awattar, 200, "", 1, "empty")]
    [InlineData(FeedSource.Awattar, 200, "<!DOCTYPE html><html>Maintenance</html>", 1, "The reply of aWATTar")]
    [InlineData(FeedSource.Awattar, 200, """{"data": [{"start_timestamp": 17""", 1, "The reply of aWATTar")]
    [InlineData(FeedSource.Awattar, 503, "Busy", 1, "aWATTar answered with status 503.")]
    public async Task An_empty_or_refused_reply_stores_nothing(
        FeedSource source, int status, string body, int failures, string problem)
    {
        const string root = "Acknowledgement_MarketDocument";
        await using var rig = await Start(Noon);
        rig.Answer = Reply(source == FeedSource.Entsoe ? $"<{root}>{body}</{root}>" : body, status);
        await rig.Set(Feed with { Source = source });

        var after = await rig.After(0);

        Assert.Contains(problem, after.Prices!.Problem, StringComparison.Ordinal);
        Assert.Equal(failures, after.Prices.Failures);
        Assert.All(after.Days, day => Assert.Equal(PriceOrigin.Standing, day.Prices));
        Assert.DoesNotContain(Key, after.Prices.Problem + rig.Exchange.Log.Text, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Oversized_broken_stalled_and_redirected_replies_fail_and_are_tried_again()
    {
        await using var rig = await Start(Noon);
        await rig.Set(Feed);
        var spaces = Encoding.ASCII.GetBytes(new string(' ', FeedClient.ReplyBytes + 1));
        (RequestDelegate Answer, string Problem)[] faults =
        [
            (context => context.Response.Body.WriteAsync(spaces).AsTask(), "larger than the limit of 8 MiB"),
            (Zipped, "larger than the limit of 8 MiB"),
            (Cut, "broke off"),
            (Stall, "did not answer within 30 seconds"),
            (Redirect, "status 302"),
        ];
        foreach (var (answer, problem) in faults)
        {
            rig.Answer = answer;
            Assert.Contains(problem, (await rig.After(30)).Prices!.Problem, StringComparison.Ordinal);
        }

        rig.Answer = Published(until: "2026-10-25T23:00Z");
        Assert.Null((await rig.After(30)).Prices!.Problem);
        Assert.All(rig.Requests, request => Assert.StartsWith("/v1/marketdata", request, StringComparison.Ordinal));

        async Task Zipped(HttpContext context)
        {
            context.Response.Headers.ContentEncoding = "gzip";
            await using var zip = new GZipStream(context.Response.Body, CompressionLevel.Fastest);
            await zip.WriteAsync(spaces);
        }

        static Task Cut(HttpContext context)
        {
            context.Response.ContentLength = 1000;
            return context.Response.WriteAsync("{");
        }

        async Task Stall(HttpContext context)
        {
            await context.Response.WriteAsync("{");
            rig.Time.Advance(TimeSpan.FromSeconds(30));
            await Task.Delay(Timeout.Infinite, context.RequestAborted);
        }

        static Task Redirect(HttpContext context)
        {
            context.Response.Redirect("/elsewhere");
            return Task.CompletedTask;
        }
    }

    [Fact]
    public async Task A_service_that_asks_for_a_pause_gets_it_also_from_an_impatient_operator()
    {
        await using var rig = await Start(Noon);
        rig.Answer = context =>
        {
            context.Response.Headers.RetryAfter = "3600";
            return Reply("", 429)(context);
        };
        await rig.Set(Feed);

        Assert.Equal(rig.Time.GetUtcNow().AddHours(1), (await rig.After(0)).Prices!.NextAttempt);
        await rig.After(59);
        await rig.Exchange.Operator.Post<FeedStatus>($"{rig.Route}/feeds/fetch");
        Assert.Single(rig.Requests);
        await rig.After(1);
        Assert.Equal(2, rig.Requests.Count);
    }

    [Fact]
    public async Task A_day_with_a_gap_is_not_used_and_holds_up_no_other()
    {
        await using var rig = await Start(Noon);
        rig.Answer = Published(until: "2026-10-25T22:00Z", gap: "2026-10-20T10:00Z");
        await rig.Set(Feed with { From = new(2026, 5, 1) });

        var status = await rig.After(0);

        Assert.Equal([20, 25], status.Days.Where(day => day.Prices == PriceOrigin.Standing).Select(day => day.Day.Day));
        Assert.Equal(24, (await rig.Tariff("2026-05-01")).Import.Length);
        Assert.Equal([new(ToDoKind.CheckPriceFeed, Day: new(2026, 10, 20))], await rig.ToDo());
        rig.Answer = Published(until: "2026-10-25T23:00Z", gap: "2026-10-20T10:00Z");
        Assert.Equal("aWATTar lacks prices for 2026-10-20. Upload a file that has them.", (await rig.After(15)).Prices!.Problem);
        Assert.Equal(25, (await rig.Tariff(Tomorrow)).Import.Length);
    }

    [Fact]
    public async Task A_new_markup_reprices_neither_a_billed_month_nor_the_operators_own_prices()
    {
        await using var rig = await Start(Noon, Hourly with { Grid = new([0.30], [0.08]) });
        rig.Answer = Published(until: "2026-10-25T23:00Z");
        var feed = Feed with { From = new(2026, 9, 30) };
        await rig.Set(feed);
        await rig.After(0);
        await rig.Village.ReadDay(
            new(2026, 9, 30), [.. Enumerable.Repeat<double?>(1, 24)], [.. Enumerable.Repeat<double?>(-1, 24)]);
        await rig.Exchange.Operator.Post<MonthStatements>($"{rig.Route}/statements/2026-09");
        await rig.Exchange.Operator.Send(HttpMethod.Put, $"{rig.Route}/tariffs/{Tomorrow}", new Tariff([0.5], [0.1]));

        await rig.Set(feed with { Import = new(0.07) });
        var status = await rig.After(2);

        Assert.Equal(0.1464, (await rig.Tariff("2026-09-30")).Import[0]);
        var repriced = await rig.Tariff("2026-10-01");
        Assert.Equal([0.092, 0.093, 0.07], repriced.Import[..3]);
        Assert.Equal([0.08, 0.08, 0.07], repriced.Export[..3]);
        Assert.Equal<IEnumerable<double>>([0.5], (await rig.Tariff(Tomorrow)).Import);
        Assert.Equal(PriceOrigin.SetByHand, status.Days[^1].Prices);
    }

    /// <summary>A service whose price in EUR/MWh is the hour by UTC.</summary>
    private static RequestDelegate Published(string until, string? gap = null) => context =>
    {
        const long hour = 3_600_000;
        static long Milliseconds(string time) =>
            DateTimeOffset.Parse(time, CultureInfo.InvariantCulture).ToUnixTimeMilliseconds();
        long Asked(string name) => long.Parse(context.Request.Query[name]!, CultureInfo.InvariantCulture);

        var data = Enumerable.Range(0, (int)((Asked("end") - Asked("start")) / hour)).Select(i => Asked("start") + (i * hour))
            .Where(start => start < Milliseconds(until) && start != Milliseconds(gap ?? until))
            .Select(start =>
                new { start_timestamp = start, end_timestamp = start + hour, marketprice = start / hour % 24, unit = "Eur/MWh" });
        return context.Response.WriteAsync(JsonSerializer.Serialize(new { data }));
    };

    private static async Task<AuctionInfo[]> StartDue(FeedRig rig)
    {
        var market = await rig.Exchange.Operator.Get<MarketInfo>(rig.Route);
        await rig.Exchange.Server.Services.GetRequiredService<AuctionStarter>().StartScheduled(market);
        return await rig.Exchange.Operator.Get<AuctionInfo[]>($"{rig.Route}/auctions");
    }
}
