using ClockExchange.Server.Hosting;
using ClockExchange.Server.Storage;
using Microsoft.Extensions.DependencyInjection;
using static ClockExchange.Server.Tests.Feeds.FeedRig;

namespace ClockExchange.Server.Tests.Feeds;

public sealed class StoredFeedTests(Stores stores)
{
    /// <summary>As the migration Feeds stores them. Later versions must go on opening this text.</summary>
    private const string Settings = """
        {"prices":{"source":"awattar","area":"DE","import":{"markup":0.1,"vat":0.2,"factor":1},"export":null,
        "exchangeRate":null,"from":"2024-06-14","waitUntil":"21:00"},"sun":{"source":"openMeteo","latitude":50,"longitude":10}}
        """;

    [Fact]
    public async Task Stored_settings_open()
    {
        await using var rig = await Start("2024-06-14T12:00Z");
        await rig.Exchange.Server.Services.GetRequiredService<Database>().Write(db =>
            Task.FromResult(db.Add(new FeedRow { Market = rig.Village.Market, Settings = Settings }).State));

        Assert.Equal(
            new(new(FeedSource.Awattar, "DE", new(0.1, 0.2), From: new(2024, 6, 14)), new(FeedSource.OpenMeteo, 50, 10)),
            (await rig.After(0)).Settings);
    }

    [Fact]
    public async Task A_feed_goes_on_after_a_move_to_PostgreSQL()
    {
        var reply = Recorded("awattar_DE_2024-06-14_16.json");
        var postgres = await stores.NewDatabase();
        await using var rig = await Start("2024-06-14T12:00Z");
        rig.Answer = Reply(reply);
        await rig.Set(new(FeedSource.Awattar, "DE"));
        var before = await rig.After(0);

        await rig.Exchange.Restart(async () =>
        {
            await DataFolder.MoveTo(rig.Exchange.Folder["data"], postgres, Exchange.Cancellation);
            rig.Exchange.Postgres = postgres;
        });

        Assert.Equal(before.Days, (await rig.After(15)).Days);
        Assert.Single(rig.Requests);
        await rig.Set(new(FeedSource.Awattar, "DE", new(Markup: 0.1)));
        await rig.After(24 * 60);
        Assert.Equal(0.10764375, (await rig.Tariff("2024-06-15")).Import.Average(), 1e-8);
        Assert.Equal(0.121404583, (await rig.Tariff("2024-06-16")).Import.Average(), 1e-8);
    }
}
