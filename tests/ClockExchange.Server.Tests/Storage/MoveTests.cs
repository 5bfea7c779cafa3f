using ClockExchange.Server.Hosting;
using ClockExchange.Server.Storage;
using ClockExchange.Server.Storage.Postgres;
using Microsoft.EntityFrameworkCore;
using static ClockExchange.Server.Tests.Support.Exchange;

namespace ClockExchange.Server.Tests.Storage;

public sealed class MoveTests(Stores stores)
{
    [Fact]
    public async Task An_exchange_goes_on_in_PostgreSQL_from_the_middle_of_a_round()
    {
        var postgres = await stores.NewDatabase();
        await using var exchange = await Start();
        var settled =
            await (await Village.Found(exchange, Village.Settings with { Name = "Grüße '; --", DailyAt = "00:00" })).Open();
        await settled.Finish();
        await settled.Operator.Send(HttpMethod.Post, $"{settled.Route}/bills");
        await settled.Operator.Send(HttpMethod.Delete, $"markets/{settled.Market}/members/{settled.Members[2].Id}");
        var open = await (await Village.Found(exchange)).Open();
        var receipt = await open.Answer(0, 1);
        string[] routes =
        [
            $"markets/{settled.Market}", $"markets/{settled.Market}/members", $"{settled.Route}/bills", $"{settled.Route}/record",
        ];
        var before = await Task.WhenAll(routes.Select(route => exchange.Operator.Send(HttpMethod.Get, route)));

        await exchange.Restart(async () =>
        {
            using var move = new ClockxProcess(
                ClockxProcess.Program, exchange.Folder.Root, ["move", "--data", "data"], ("CLOCKX_POSTGRES", postgres));
            await move.Succeed();
            Assert.Contains("markets: 2, members: 5, tariffs: 0, tokens: 7, auctions: 2", move.Error, StringComparison.Ordinal);
            Directory.Delete(exchange.Folder["data"], recursive: true);
            exchange.Postgres = postgres;
        });

        Assert.Null(exchange.Server.FirstToken);
        Assert.Equal(before, await Task.WhenAll(routes.Select(route => exchange.Operator.Send(HttpMethod.Get, route))));
        await Refused(Refusal.Unauthenticated, "token", settled.Statement(2));
        Assert.Equal(receipt, await open.Answer(0, 1));
        await open.Finish();
        Assert.False(Directory.Exists(exchange.Folder["data"]));
    }

    [Fact]
    public async Task Every_table_is_moved_and_a_large_one_in_many_batches()
    {
        using var folder = new TempFolder();
        var tables = await Fill(folder, entries: 300);
        var moved = await DataFolder.MoveTo(folder.Root, await stores.NewDatabase(), Cancellation);
        Assert.Equal(tables.Order(), moved.Select(table => table.Table).Order());
        Assert.Equal([("Tariffs", 1), ("Entries", 300)], moved.Where(table => table.Rows > 0));
    }

    [Theory]
    [InlineData("""INSERT INTO "Entries" VALUES (gen_random_uuid(), 1, '', '')""", "never merges")]
    [InlineData("""ALTER TABLE "Entries" ADD CHECK ("Number" < 200)""", "The move failed")]
    [InlineData(
        """CREATE RULE lose AS ON INSERT TO "Entries" DO ALSO UPDATE "Entries" SET "Hash" = '' WHERE "Number" = 1""",
        "differs")]
    public async Task A_move_that_fails_late_leaves_nothing(string obstacle, string cause)
    {
        using var folder = new TempFolder();
        await Fill(folder, entries: 300);
        using var target = new PostgresDatabase(await stores.NewDatabase());
        await target.Migrate();
        await target.Read(db => db.Database.ExecuteSqlRawAsync(obstacle));

        using var source = new SqliteDatabase(folder.Root);
        var error = await Assert.ThrowsAnyAsync<Exception>(() => Relocation.Run(source, target, Cancellation));

        Assert.Contains(cause, error.Message, StringComparison.Ordinal);
        Assert.False(await target.Read(db => db.Tariffs.AnyAsync()));
    }

    [Fact]
    public async Task A_running_exchange_and_a_folder_without_one_are_refused()
    {
        var postgres = await stores.NewDatabase();
        await using var exchange = await Start();
        foreach (var (folder, cause) in new[] { ("data", "another server"), ("missing", "no data folder") })
        {
            var error = await Assert.ThrowsAsync<SetupException>(
                () => DataFolder.MoveTo(exchange.Folder[folder], postgres, Cancellation));
            Assert.Contains(cause, error.Message, StringComparison.Ordinal);
        }

        Assert.False(Directory.Exists(exchange.Folder["missing"]));
    }

    /// <summary>Returns the names of all tables.</summary>
    private static async Task<string[]> Fill(TempFolder folder, int entries)
    {
        using var database = new SqliteDatabase(folder.Root);
        await database.Migrate();
        return await database.Write(db =>
        {
            db.Add(new TariffRow { Day = Village.Day, Tariff = "{}" });
            db.AddRange(
                Enumerable.Range(1, entries).Select(i => new EntryRow { Number = i, Hash = "hash", Content = new byte[30_000] }));
            return Task.FromResult(db.Model.GetEntityTypes().Select(type => type.GetTableName()!).ToArray());
        });
    }
}
