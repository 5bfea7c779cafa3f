using ClockExchange.Server.Record;
using ClockExchange.Server.Storage;
using Microsoft.EntityFrameworkCore;

namespace ClockExchange.Server.Tests.Crashes.Simulated;

/// <summary>A planted fault: it acknowledges entries first, and writes them afterwards.</summary>
internal sealed class HastyStore(SimulatedCluster cluster, SimulatedNode node) : SimulatedStore(cluster, node)
{
    private Task<bool> written = Task.FromResult(true);

    public override async Task<bool> TryAppend(Lease lease, IReadOnlyList<StoredEntry> entries, Standing standing)
    {
        var previous = written;
        written = Task.FromResult(true);
        if (!await previous)
        {
            return false;
        }

        written = base.TryAppend(lease, entries, standing);
        return true;
    }
}

/// <summary>A planted fault: it commits an upload day by day.</summary>
internal sealed class TearingStore(SimulatedCluster cluster, SimulatedNode node) : SimulatedStore(cluster, node)
{
    public override async Task Put(ExchangeDb db, IReadOnlyList<ReadingRow> rows)
    {
        await base.Put(db, rows);
        await db.Database.ExecuteSqlRawAsync("COMMIT; BEGIN");
    }
}
