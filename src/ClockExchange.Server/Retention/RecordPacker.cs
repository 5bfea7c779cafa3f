using ClockExchange.Server.Record;
using ClockExchange.Server.Storage;
using Microsoft.EntityFrameworkCore;

namespace ClockExchange.Server.Retention;

/// <summary>
/// Folds the bidding of an auction that has ended into a few rows. Every entry and hash reads as before, so this needs no lease,
/// and may be cut off or run twice.
/// </summary>
internal sealed class RecordPacker(Database database, AuctionStore auctions)
{
    /// <summary>A run of this much text holds several rounds of a large market, whose numbers often recur.</summary>
    private const int RunBytes = 16 << 20;

    private const int Batch = 100;

    public Task<Guid[]> Due() => database.Read(db => db.Auctions
        .Where(row => row.Keeping == Keeping.Plain && row.Deadline == null)
        .OrderBy(row => row.Day).Select(row => row.Id).Take(Batch).ToArrayAsync());

    public async Task Pack(Guid auction, CancellationToken cancellation)
    {
        try
        {
            await PackRuns(auction, await auctions.Head(auction), cancellation);
        }
        catch (DamagedRecordException)
        {
            // What is left stays as it is, and whoever next reads the record reports the damage.
        }

        await database.Write(db => db.Auctions.Where(row => row.Id == auction && row.Keeping == Keeping.Plain)
            .ExecuteUpdateAsync(set => set.SetProperty(row => row.Keeping, Keeping.Packed), cancellation));
    }

    /// <summary>Bills read the first entry, and those from the end of the bidding on, each by itself.</summary>
    private static bool IsBidding(Entry entry) => entry is Registered or Announced or Answered or Closed or Extended;

    private async Task PackRuns(Guid auction, Receipt head, CancellationToken cancellation)
    {
        var run = new List<StoredEntry>();
        var bytes = 0;
        var previous = Chain.Start;
        await foreach (var stored in auctions.Read(auction, head.Entry, cancellation))
        {
            var standsAlone = !IsBidding(Chain.Open(previous, stored));
            previous = stored.Receipt;
            if (standsAlone || bytes >= RunBytes)
            {
                await Replace(auction, run);
                run.Clear();
                bytes = 0;
            }

            run.Add(stored);
            bytes = standsAlone ? RunBytes : bytes + stored.Content.Length;
        }

        await Replace(auction, run);
    }

    private async Task Replace(Guid auction, List<StoredEntry> run)
    {
        if (run is [])
        {
            return;
        }

        var first = run[0].Receipt.Entry;
        var last = run[^1].Receipt.Entry;
        var packed = EntryPacking.PackChecked(run.ConvertAll(entry => entry.Content));
        await database.Write(async db =>
        {
            var rows = db.Entries.Where(row => row.Auction == auction);
            await rows.Where(row => row.Number == last).ExecuteUpdateAsync(set => set.SetProperty(row => row.Content, packed));
            return await rows.Where(row => row.Number >= first && row.Number < last).ExecuteDeleteAsync();
        });
    }
}
