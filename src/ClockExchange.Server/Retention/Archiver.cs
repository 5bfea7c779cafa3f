using ClockExchange.Server.Billing;
using ClockExchange.Server.Running;
using ClockExchange.Server.Storage;
using Microsoft.EntityFrameworkCore;

namespace ClockExchange.Server.Retention;

/// <summary>Moves the record of an old auction into a file, and leaves its <see cref="Digest"/> in the database.</summary>
internal sealed class Archiver(ArchiveFolder folder, RunnerServices services)
{
    private const int Batch = 100;

    /// <summary>The oldest of those whose time has come, except some.</summary>
    public async Task<Guid[]> Due(Guid[] except)
    {
        if (folder.AfterDays is not { } days)
        {
            return [];
        }

        // An auction can be held for a day long past, and then gets the same time from its start.
        var cutoff = services.Time.GetUtcNow().AddDays(-days);
        var started = cutoff.ToUnixTimeMilliseconds();
        var day = DateOnly.FromDateTime(cutoff.UtcDateTime);
        return await services.Database.Read(db => db.Auctions
            .Where(row => row.Keeping == Keeping.Packed && row.Day < day && row.StartedAt < started)
            .Where(row => row.Status != Phase.Damaged && !except.Contains(row.Id))
            .OrderBy(row => row.Day).Select(row => row.Id).Take(Batch).ToArrayAsync());
    }

    /// <summary>
    /// Becomes the auction's owner, so nothing can be added to the record unnoticed. Returns false if it must wait: for the operator
    /// to confirm awards, or because somebody else has taken the auction over.
    /// </summary>
    public async Task<bool> Archive(Guid auction, CancellationToken cancellation)
    {
        var recorder = await Recorder.Recover(auction, services, cancellation);
        var ledger = recorder.Ledger;
        if (ledger.Opened.Sharing is not null && MeteredDay.Of(ledger, []).AwaitsConfirmation)
        {
            return false;
        }

        var bills = await Bills(recorder);
        var summary = ledger.Summary with { Result = ledger.Settled is null ? null : TariffWarnings.Result(ledger) };
        var digest = Digest.Of(summary, bills).ToRow();
        await folder.Write(ledger, services.Store.Read(auction, ledger.Head.Entry, cancellation), cancellation);
        return await services.Database.Write(async db =>
        {
            var taken = await db.Leased(recorder.Lease).ExecuteUpdateAsync(set => set
                .SetProperty(row => row.Keeping, Keeping.Archived)
                .SetProperty(row => row.Epoch, row => row.Epoch + 1));
            if (taken == 1)
            {
                await db.Entries.Where(row => row.Auction == auction).ExecuteDeleteAsync();
                db.Add(digest);
            }

            return taken == 1;
        });
    }

    /// <summary>Books the readings that the record lacks. Null for a cancelled auction that bills nothing.</summary>
    private async Task<MemberBill[]?> Bills(Recorder recorder)
    {
        try
        {
            var bookkeeper = new Bookkeeper(services.Database, services.Time);
            if (await bookkeeper.Update(recorder.Ledger, services.Time.GetUtcNow()) is [_, ..] entries)
            {
                await recorder.Commit(entries);
            }

            return Bookkeeper.Bills(recorder.Ledger, member: null);
        }
        catch (RefusalException refusal) when (refusal.Code == Refusal.NotSettled)
        {
            return null;
        }
    }
}
