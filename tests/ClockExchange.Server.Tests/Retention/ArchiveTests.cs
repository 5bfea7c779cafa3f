using ClockExchange.Billing;
using ClockExchange.Server.Storage;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Time.Testing;
using static ClockExchange.Server.Tests.Support.Exchange;

namespace ClockExchange.Server.Tests.Retention;

public sealed class ArchiveTests(Stores stores)
{
    private readonly FakeTimeProvider time = new(new(2026, 6, 23, 9, 0, 0, TimeSpan.Zero));

    [Theory]
    [InlineData(SettlementRule.Firm, false)]
    [InlineData(SettlementRule.Firm, true)]
    [InlineData(SettlementRule.Tariff, false)]
    public async Task An_old_auction_goes_into_a_file_that_passes_the_audit_and_its_bills_stay(SettlementRule rule, bool onPostgres)
    {
        await using var exchange = await Archiving(onPostgres);
        var village = await Settled(exchange, Village.Settings with { Settlement = rule, Rule = "auto" });
        string[] routes = ["record", "bills", "result"];
        var before = await Read(village, routes);
        var own = await village[1].Send(HttpMethod.Get, $"{village.Route}/bill");
        await Pass(exchange, days: 29);
        Assert.Empty(Archive(exchange));

        await Pass(exchange, days: 2);
        Assert.False(await exchange.Server.Services.GetRequiredService<Database>().Read(db => db.Entries.AnyAsync()));
        Run.Done("audit", Assert.Single(Archive(exchange)));
        Assert.Equal(before, await Read(village, routes));
        Assert.Equal(own, await village[1].Send(HttpMethod.Get, $"{village.Route}/bill"));
        Assert.True(Assert.Single(await village[0].Get<AuctionInfo[]>($"markets/{village.Market}/auctions")).IsArchived);
        await Refused(Refusal.Archived, "2026-06-21-", village.Statement(0));
        await Refused(Refusal.Conflict, "already settled", village.Start());

        File.Delete(Archive(exchange)[0]);
        await Refused(Refusal.Archived, ".jsonl.gz", village.Export());
    }

    [Fact]
    public async Task A_late_reading_corrects_the_statements_of_an_archived_day_as_if_it_were_not()
    {
        await using var exchange = await Archiving(onPostgres: false);
        var archived = await Settled(exchange, Village.Firm);
        await Pass(exchange, days: 31);
        var kept = await Settled(exchange, Village.Firm);

        var corrections = new List<MonthCorrection[]>();
        foreach (var village in new[] { archived, kept })
        {
            await village.Operator.Post<MonthStatements>($"markets/{village.Market}/statements/2026-06");
            await village.ReadDay(Village.Day, [9, 9, 0, 0]);
            var july = await village.Operator.Get<MonthStatements>($"markets/{village.Market}/statements/2026-07");
            corrections.Add([.. july.Members.SelectMany(statement => statement.Corrections)]);
        }

        Assert.Single(Archive(exchange));
        Assert.NotEmpty(corrections[0]);
        Assert.Equal(corrections[1], corrections[0]);
    }

    [Fact]
    public async Task A_record_stays_while_its_file_cannot_be_written()
    {
        await using var exchange = await Archiving(onPostgres: false);
        var village = await Settled(exchange, Village.Firm);
        var export = await village.Export();
        await File.WriteAllTextAsync(exchange.Folder["data/archive"], "in the way", Cancellation);
        await Pass(exchange, days: 31);
        Assert.Contains("stays in the database", exchange.Log.Text, StringComparison.Ordinal);
        Assert.Equal(export, await village.Export());

        File.Delete(exchange.Folder["data/archive"]);
        await Pass(exchange, days: 1);
        Run.Done("audit", Assert.Single(Archive(exchange)));
    }

    private static string[] Archive(Exchange exchange) =>
        Directory.GetFiles(exchange.Folder.Root, "*.gz*", SearchOption.AllDirectories);

    private static async Task<string[]> Read(Village village, string[] routes) => Array.ConvertAll(
        await Task.WhenAll(routes.Select(route => village.Operator.Send(HttpMethod.Get, $"{village.Route}/{route}"))),
        System.Text.Encoding.UTF8.GetString);

    private static async Task<Village> Settled(Exchange exchange, MarketSettings settings)
    {
        var village = await (await Village.Found(exchange, settings)).Open();
        await village.Finish();
        await village.ReadDay(Village.Day, [2, 1, 0, 0], [-3, -1, 0, 1], [0, 0, 1, -2]);
        return village;
    }

    private async Task<Exchange> Archiving(bool onPostgres)
    {
        var postgres = onPostgres ? await stores.NewDatabase() : null;
        var exchange = await Start(services => services.AddSingleton<TimeProvider>(time), postgres);
        exchange.ArchiveAfterDays = 30;
        return exchange;
    }

    /// <summary>With the server stopped, so that its timers do not tick through every second.</summary>
    private async Task Pass(Exchange exchange, int days)
    {
        await exchange.Restart(() => time.Advance(TimeSpan.FromDays(days)));
        await exchange.Tidy();
    }
}
