using ClockExchange.Server.Hosting;
using ClockExchange.Server.Record;
using ClockExchange.Server.Storage;

namespace ClockExchange.Server.Running;

/// <summary>A ledger that one writer moves on. Readers see an entry only once it is on disk.</summary>
internal sealed class Recorder(Lease lease, Ledger ledger, RunnerServices services)
{
    private readonly Lock gate = new();

    public Lease Lease => lease;

    /// <summary>For the writer, who needs no lock to read it.</summary>
    public Ledger Ledger => ledger;

    /// <summary>Raised by every entry.</summary>
    public Signal Changed { get; } = new(services.Time);

    /// <summary>Not raised by registrations and answers, which would wake every member that waits for the next round.</summary>
    public Signal Advanced { get; } = new(services.Time);

    /// <summary>Claims an auction and reads its record.</summary>
    /// <exception cref="RefusalException">There is no such auction, or its record is damaged.</exception>
    public static async Task<Recorder> Recover(Guid auction, RunnerServices services, CancellationToken cancellation)
    {
        var store = services.Store;
        if (await store.Find(auction) is { Status: Phase.Damaged, Reason: { } known })
        {
            throw new RefusalException(Refusal.RecordDamaged, known);
        }

        var lease = await store.Claim(auction);
        var head = await store.Head(auction);
        try
        {
            return new(lease, await Ledger.Read(store.Read(auction, head.Entry, cancellation), head), services);
        }
        catch (DamagedRecordException damage)
        {
            var reason = $"The auction was stopped, because its record is damaged: {damage.Message}.";
            services.Log.RecordDamaged(auction, damage.Message);
            await store.MarkDamaged(lease, reason);
            services.Metrics.Ended(Phase.Damaged);
            throw new RefusalException(Refusal.RecordDamaged, reason);
        }
    }

    public T Read<T>(Func<Ledger, T> view)
    {
        lock (gate)
        {
            return view(ledger);
        }
    }

    /// <summary>
    /// Writes entries in one transaction. If that throws, they may be on disk or not, and this recorder is spent.
    /// </summary>
    public async Task<Receipt> Commit(params Entry[] entries)
    {
        var (began, milestones) = (services.Time.GetTimestamp(), ledger.Milestones);
        var (stored, standing) = (new List<StoredEntry>(), ledger.Standing);
        foreach (var entry in entries)
        {
            stored.Add(Chain.Link(stored is [.., var last] ? last.Receipt : ledger.Head, entry));
            standing = standing.After(entry);
        }

        await services.Store.Append(lease, stored, standing);
        lock (gate)
        {
            for (var i = 0; i < entries.Length; i++)
            {
                ledger.Apply(entries[i], stored[i].Receipt);
            }
        }

        Changed.Raise();
        if (ledger.Milestones > milestones)
        {
            Advanced.Raise();
        }

        services.Metrics.Committed(entries, services.Time.GetElapsedTime(began));
        services.Log.Committed(ledger, entries);
        return ledger.Head;
    }
}
