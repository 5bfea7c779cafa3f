using System.Text;
using System.Text.Json;
using ClockExchange.Server.Storage;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Time.Testing;
using static ClockExchange.Server.Tests.Support.Exchange;

namespace ClockExchange.Server.Tests.Retention;

public sealed class PackingTests(Stores stores)
{
    [Fact]
    public void Any_text_comes_back_byte_for_byte_and_a_number_takes_under_eight()
    {
        var random = new Random(1);
        var any = Enumerable.Range(0, 2000).Select(_ => BitConverter.Int64BitsToDouble(random.NextInt64(long.MinValue, long.MaxValue)));
        byte[][] texts =
        [
            JsonSerializer.SerializeToUtf8Bytes(any.Where(double.IsFinite)),
            JsonSerializer.SerializeToUtf8Bytes(new { Name = "\u0001\u0002\u0003 1.23456789 ä", Least = double.Epsilon, Zero = -0.0 }),
            """[1.500000000,1e-7,1E+400,0123456789,12345678901234567890123,0.1234567890123456789,"2026-06-21",123456789]"""u8.ToArray(),
            [],
            "1234.56789"u8.ToArray(),
        ];
        Assert.Equal(texts, EntryPacking.Unpack(EntryPacking.Pack(texts)));

        var volumes = JsonSerializer.SerializeToUtf8Bytes(Enumerable.Range(0, 10_000).Select(_ => random.NextDouble() - 0.5));
        Assert.InRange(EntryPacking.Pack([volumes, volumes]).Length, 60_000, 75_000);
    }

    [Fact]
    public void Damaged_bytes_give_other_texts_or_a_refusal()
    {
        var packed = EntryPacking.Pack([Encoding.UTF8.GetBytes("[0.123456789012,0.123456789012,7.77777777777]"), "{}"u8.ToArray()]);
        for (var at = 0; at < packed.Length; at++)
        {
            byte[] changed = [.. packed];
            changed[at] ^= 0xA5;
            Assert.True(Xunit.Record.Exception(() => EntryPacking.Unpack(changed)) is null or InvalidDataException);
            Assert.Throws<InvalidDataException>(() => EntryPacking.Unpack(packed[..at]));
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_packed_record_reads_as_before_takes_late_readings_and_shows_damage(bool onPostgres)
    {
        await using var exchange = await Start(onPostgres ? await stores.NewDatabase() : null);
        var village = await (await Village.Found(exchange, Village.Firm with { Rule = "auto" })).Open();
        var receipt = await village.Answer(0, 1);
        await village.Finish();
        var export = await village.Export();

        await exchange.Tidy();
        await exchange.Restart();
        Assert.InRange(await Database(exchange).Read(db => db.Entries.CountAsync()), 3, 4);
        Assert.Equal(export, await village.Export());
        Assert.Equal(receipt, await village.Answer(0, 1, (await village.Statement(0)).Rounds[0].Package!));
        await village.ReadDay(Village.Day, [2, 0, 0, 0], [-3, 0, 0, 0], [0, 0, 0, 0]);
        await File.WriteAllBytesAsync(exchange.Folder["auction.jsonl"], await village.Export(), Cancellation);
        Run.Done("audit", exchange.Folder["auction.jsonl"], "--hash", receipt.Hash);

        await Database(exchange).Write(async db =>
        {
            var bidding = await db.Entries.OrderBy(row => row.Number).Skip(1).FirstAsync();
            bidding.Content[^1] ^= 0x10;
            return db.Update(bidding).State;
        });
        await exchange.Restart();
        await Refused(Refusal.RecordDamaged, "does not match its hash", village.Progress());
    }

    [Fact]
    public async Task A_record_that_is_packed_while_it_is_read_arrives_whole()
    {
        await using var exchange = await Start(new FakeTimeProvider());
        var village = await (await Village.Found(exchange, Village.Settings with { Rounds = 30 }, size: 2)).Open();
        await village.Finish();
        var store = exchange.Server.Services.GetRequiredService<AuctionStore>();
        var before = await store.Read(village.Auction, last: 80, Cancellation).ToListAsync(Cancellation);

        var during = new List<Receipt>();
        await foreach (var entry in store.Read(village.Auction, last: 80, Cancellation))
        {
            during.Add(entry.Receipt);
            await (during.Count == 1 ? exchange.Tidy() : Task.CompletedTask);
        }

        Assert.Equal(80, before.Count);
        Assert.Equal(before.Select(entry => entry.Receipt), during);
    }

    private static Database Database(Exchange exchange) => exchange.Server.Services.GetRequiredService<Database>();
}
