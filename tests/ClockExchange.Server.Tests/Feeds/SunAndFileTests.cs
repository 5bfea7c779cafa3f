using System.Text;
using static ClockExchange.Server.Tests.Feeds.FeedRig;

namespace ClockExchange.Server.Tests.Feeds;

public sealed class SunAndFileTests
{
    [Fact]
    public async Task A_roof_is_forecast_and_bid_from_the_radiation()
    {
        var reply = Recorded("openmeteo_hourly_2026-03-02.json");
        await using var rig = await Start("2026-03-03T12:00Z", Hourly with { Grid = new([0.30], [0.05]) });
        rig.Answer = Reply(reply);
        await rig.Village.Change(0, new("roof", MeterOnly: true));
        await rig.Set(null, new(FeedSource.OpenMeteo, 50.00123, 10.00456));
        Assert.Null((await rig.After(0)).Sun!.Problem);
        var past = await rig.Exchange.Operator.Get<SunForecast>($"{rig.Route}/sun/2026-03-02");
        await rig.Village.ReadDay(
            past.Day, [.. past.Radiation.Select(sun => (double?)-5 * sun)], [.. past.Radiation.Select(_ => (double?)1)]);

        var coming = await rig.Exchange.Operator.Get<SunForecast>($"{rig.Route}/sun/2026-03-04");
        await rig.Village.Start(coming.Day);
        await rig.Village.Register(1, new(new double[24], [.. Enumerable.Repeat(5.0, 24)]));
        await rig.Village.Query(1, after: 0);

        Assert.Equal(
            $"/v1/forecast?latitude=50.00&longitude=10.00&hourly=shortwave_radiation&timezone=GMT"
            + $"&past_days=44&forecast_days=3&apikey={Key}",
            Assert.Single(rig.Requests));
        Assert.Equal(3.0939, past.Radiation.Sum(), 1e-6);
        Assert.Equal(3.2338, coming.Radiation.Sum(), 1e-6);
        var roof = Assert.Single(coming.Roofs);
        Assert.Equal(5 * 3.2338, roof.Export.Sum(), 1e-4);
        var record = Encoding.UTF8.GetString(await rig.Village.Export());
        Assert.Contains(Invariant($"{-roof.Export[12]:R}"), record, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Radiation_that_keeps_failing_is_on_the_list()
    {
        await using var rig = await Start("2026-03-03T12:00Z");
        rig.Answer = Reply("""{"error": true, "reason": "Latitude is out of range"}""", 400);
        await rig.Set(null, new(FeedSource.OpenMeteo, 50, 10));

        Assert.Contains("It says 'Latitude is out of range'", (await rig.After(0)).Sun!.Problem, StringComparison.Ordinal);
        Assert.Empty(await rig.ToDo());
        await rig.After(2);
        await rig.After(5);
        Assert.Equal(ToDoKind.CheckSunFeed, Assert.Single(await rig.ToDo()).Kind);
    }

    [Fact]
    public async Task A_publishers_file_is_previewed_and_then_stored()
    {
        var file = await File.ReadAllBytesAsync(Repository.Shared("files/prices/smard_2024_hourly.csv"), Exchange.Cancellation);
        await using var rig = await Start("2024-10-26T12:00Z", isOn: false);
        await rig.Set(new(FeedSource.File, Import: new(0.1, 0.2)));
        var route = $"{rig.Route}/price-files?name=smard.csv";

        await Exchange.Refused(Refusal.Invalid, "Deutschland/Luxemburg", rig.Exchange.Upload<FeedFileReport>(route, file));
        route += "&column=Deutschland/Luxemburg";
        var preview = await rig.Exchange.Upload<FeedFileReport>(route + "&preview=true", file);
        Assert.Equal(ToDoKind.CheckPriceFeed, Assert.Single(await rig.ToDo()).Kind);
        var stored = await rig.Exchange.Upload<FeedFileReport>(route, file);

        Assert.Equal((false, true, 366), (preview.Stored, stored.Stored, stored.Days.Length));
        Assert.Equal(preview.Days, stored.Days);
        Assert.Equal((2.25835 + (25 * 0.1)) * 1.2, (await rig.Tariff("2024-10-27")).Import.Sum(), 1e-6);
        Assert.Empty(await rig.ToDo());
    }

    [Theory]
    [InlineData("price", "EUR/kWh", 0.2, 30, "left out: 1, from 2026-06-22")]
    [InlineData("price", "EUR/kWh", 20, 24, "Check the unit")]
    [InlineData("price", "EUR/kWh", 0.2, 23, "covers no whole day")]
    [InlineData("price", "SEK/kWh", 0.2, 24, "exchangeRate")]
    [InlineData("sun", "W/m²", 200, 30, "left out: 1, from 2026-06-22")]
    [InlineData("sun", "kW/m²", 200, 24, "brighter than the sun")]
    [InlineData("sun", "kWh", 0.2, 24, "radiation is in W/m²")]
    public async Task What_is_doubtful_in_a_file_is_said(string kind, string unit, double value, int hours, string words)
    {
        await using var rig = await Start("2026-06-20T12:00Z", isOn: false);
        var rows = Enumerable.Range(0, hours)
            .Select(hour => Invariant($"{new DateTime(2026, 6, 21).AddHours(hour):s},{value}\n"));
        var upload = rig.Exchange.Upload<FeedFileReport>(
            $"{rig.Route}/{kind}-files?unit={Uri.EscapeDataString(unit)}",
            Encoding.UTF8.GetBytes("time,value\n" + string.Concat(rows)));

        var refusal = await Xunit.Record.ExceptionAsync(() => upload);

        Assert.Contains(words, refusal?.Message ?? string.Concat((await upload).Warnings), StringComparison.Ordinal);
        var day = (await rig.After(0)).Days[^1];
        Assert.Equal(refusal is null, day.HasSun || day.Prices == PriceOrigin.Uploaded);
    }
}
