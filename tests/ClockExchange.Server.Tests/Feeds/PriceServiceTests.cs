using System.Text.Json;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Http;
using static ClockExchange.Server.Tests.Feeds.FeedRig;

namespace ClockExchange.Server.Tests.Feeds;

/// <summary>Each service's recorded reply, against the means that come with the recordings.</summary>
public sealed class PriceServiceTests
{
    private const string Agile = "E-1R-AGILE-18-02-21-C";

    private static readonly MarketSettings London =
        Hourly with { TimeZone = "Europe/London", SlotMinutes = 30, Currency = "GBP" };

    [Theory]
    [InlineData(
        FeedSource.Entsoe,
        "be",
        "entsoe_A44_BE_2024-10-06_08.xml",
        "2024-10-08",
        "/api?documentType=A44&contract_MarketAgreement.type=A01&in_Domain=10YBE----------2&out_Domain=10YBE----------2"
        + $"&periodStart=202410062200&periodEnd=202410082200&securityToken={Key}")]
    [InlineData(FeedSource.Entsoe, "DE-LU", "entsoe_A44_DE_2024-10-06_07.xml", "2024-10-07", "in_Domain=10Y1001A1001A82H")]
    [InlineData(FeedSource.Awattar, "DE", "awattar_DE_2024-06-14_16.json", "2024-06-15",
        "/v1/marketdata?start=1718316000000&end=1718488800000")]
    [InlineData(
        FeedSource.EnergyCharts, "DE-LU", "energycharts_2024-12-10.json", "2024-12-11",
        "/price?bzn=DE-LU&start=2024-12-09T23:00Z&end=2024-12-11T23:00Z")]
    [InlineData(
        FeedSource.NordPool, "SE3", "nordpool_SE3_2024-11-05.json", "2024-11-05",
        "/api/DayAheadPrices?date=2024-11-05&market=DayAhead&deliveryArea=SE3&currency=EUR")]
    public async Task Tomorrows_prices_come_with_markup_and_vat(
        FeedSource source, string area, string file, string day, string request)
    {
        var reply = Recorded(file);
        var tomorrow = DateOnly.ParseExact(day, "O");
        await using var rig = await Start(Invariant($"{tomorrow.AddDays(-1):O}T13:00Z"), Hourly with { SlotMinutes = 15 });
        rig.Answer = Reply(reply);
        await rig.Set(
            new(source, area, new(0.1, 0.2), new(-0.01, Factor: 0.9), From: source == FeedSource.NordPool ? tomorrow : null));

        var status = await rig.After(0);

        var mean = JsonElement.Parse(Recorded("checks.json")).EnumerateArray()
            .First(check => check.Text("file") == file && check.Text("day") == day).GetProperty("mean").GetDouble() / 1000;
        var tariff = await rig.Tariff(day);
        Assert.Equal(96, tariff.Import.Length);
        Assert.Equal((mean + 0.1) * 1.2, tariff.Import.Average(), 1e-8);
        Assert.Equal((0.9 * mean) - 0.01, tariff.Export.Average(), 1e-8);
        Assert.Equal((null, PriceOrigin.Fetched), (status.Prices!.Problem, status.Days[^1].Prices));
        await rig.After(120);
        Assert.Contains(request, Assert.Single(rig.Requests), StringComparison.Ordinal);
    }

    [Fact]
    public async Task Pages_are_followed_but_never_to_another_address()
    {
        var rates = Rates();
        await using var rig = await Start("2022-10-21T16:00Z", London);
        await using var elsewhere = await Start("2022-10-21T16:00Z");
        rig.Answer = context => context.Response.WriteAsync(
            context.Request.Query["page"] == "2" ? Page(rates[30..]) : Page(rates[..30], $"{elsewhere.Address}/other?page=2"));
        await rig.Set(new(FeedSource.Octopus, Agile, new(Vat: 0.05)));

        await rig.After(0);

        const string path = $"/v1/products/AGILE-18-02-21/electricity-tariffs/{Agile}/standard-unit-rates/";
        Assert.Equal(
            [$"{path}?period_from=2022-10-20T23:00Z&period_to=2022-10-22T23:00Z&page_size=1500", $"{path}?page=2"], rig.Requests);
        Assert.Empty(elsewhere.Requests);
        Assert.Equal(0.25760919, (await rig.Tariff("2022-10-21")).Import.Average(), 1e-5);

        // In the recording, two rates of this day have no VAT.
        Assert.Equal(0.22931015 + (2 * 0.14123 * 0.05 / 48), (await rig.Tariff("2022-10-22")).Import.Average(), 1e-5);
    }

    [Fact]
    public async Task Endless_pages_are_given_up()
    {
        var page = Page(Rates(), "?page=2");
        await using var rig = await Start("2022-10-21T16:00Z", London);
        rig.Answer = Reply(page);
        await rig.Set(new(FeedSource.Octopus, Agile));

        Assert.Contains("more pages than the limit of 10", (await rig.After(0)).Prices!.Problem, StringComparison.Ordinal);
        Assert.Equal(10, rig.Requests.Count);
    }

    [Fact]
    public async Task Britains_last_hour_is_estimated_until_it_is_published()
    {
        var rates = Rates();
        await using var rig = await Start("2022-10-21T16:00Z", London);
        rig.Answer = Reply(Page(rates[2..]));
        await rig.Set(new(FeedSource.Octopus, Agile));

        Assert.Equal(PriceOrigin.LastHourEstimated, (await rig.After(0)).Days[^1].Prices);
        Assert.Equal<IEnumerable<double>>([0.2203, 0.2203, 0.2203], (await rig.Tariff("2022-10-22")).Import[^3..]);
        await rig.After(12 * 60);
        Assert.Single(rig.Requests);

        rig.Answer = Reply(Page(rates));
        Assert.Equal(PriceOrigin.Fetched, (await rig.After(12 * 60)).Days[^2].Prices);
        Assert.Equal<IEnumerable<double>>([0.2203, 0.1428, 0.1533], (await rig.Tariff("2022-10-22")).Import[^3..]);
    }

    [Fact]
    public async Task A_finnish_day_is_put_together_from_two_trading_days()
    {
        var recorded = Recorded("nordpool_SE3_2024-11-05.json").Replace("SE3", "FI", StringComparison.Ordinal);
        var earlier = recorded.Replace("11-04", "11-03", StringComparison.Ordinal)
            .Replace("11-05", "11-04", StringComparison.Ordinal);
        double[] hours =
            [.. JsonNode.Parse(recorded)!["multiAreaEntries"]!.AsArray().Select(each => (double)each!["entryPerArea"]!["FI"]!)];
        await using var rig = await Start("2024-11-04T13:00Z", Hourly with { TimeZone = "Europe/Helsinki", SlotMinutes = 120 });
        rig.Answer = context => context.Response.WriteAsync(context.Request.Query["date"] == "2024-11-05" ? recorded : earlier);
        await rig.Set(new(FeedSource.NordPool, "FI", From: new(2024, 11, 5)));

        await rig.After(0);

        var import = (await rig.Tariff("2024-11-05")).Import;
        Assert.Equal((hours[23] + hours[0]) / 2000, import[0], 1e-9);
        Assert.Equal((hours[21] + hours[22]) / 2000, import[^1], 1e-9);
    }

    [Theory]
    [InlineData("\"Final\"", "\"Preliminary\"", "has no prices for 2024-11-05 yet")]
    [InlineData("\"EUR\"", "\"SEK\"", "is in SEK/kWh, but was asked for in EUR")]
    [InlineData("SE3", "SE4", "no column of numbers is named 'SE3'")]
    [InlineData("21.54", "1e10", "past the limit")]
    public async Task A_reply_that_is_not_what_was_asked_is_not_used(string from, string to, string problem)
    {
        var reply = Recorded("nordpool_SE3_2024-11-05.json").Replace(from, to, StringComparison.Ordinal);
        await using var rig = await Start("2024-11-04T13:00Z");
        rig.Answer = Reply(reply);
        await rig.Set(new(FeedSource.NordPool, "SE3", From: new(2024, 11, 5)));

        var status = await rig.After(0);

        Assert.Contains(problem, status.Prices!.Problem, StringComparison.Ordinal);
        Assert.Equal(PriceOrigin.Standing, status.Days[^1].Prices);
    }

    private static JsonNode[] Rates() =>
        [.. JsonNode.Parse(Recorded("octopus_agile_2022-10.json"))!["results"]!.AsArray().OfType<JsonNode>()];

    private static string Page(JsonNode[] results, string? next = null) => JsonSerializer.Serialize(new { next, results });
}
