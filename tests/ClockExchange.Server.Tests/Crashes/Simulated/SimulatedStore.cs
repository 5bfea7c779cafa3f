using ClockExchange.Server.Storage;
using Microsoft.Data.Sqlite;
using Microsoft.EntityFrameworkCore;

namespace ClockExchange.Server.Tests.Crashes.Simulated;

/// <summary>
/// One node's connection to the database that all share. Every read and transaction takes a while to get there and back, and the
/// node can die or the write fail at each step.
/// </summary>
internal class SimulatedStore(SimulatedCluster cluster, SimulatedNode node)
    : Database(new DbContextOptionsBuilder<ExchangeDb>().UseSqlite())
{
    /// <summary>Most trips are quick. A few take long enough for another request to overtake them from start to end.</summary>
    private static readonly TimeSpan[] LongestTrips = [.. Enumerable.Repeat(2, 30).Append(300).Select(ms => Milliseconds(ms))];

    public override Task<T> Read<T>(Func<ExchangeDb, Task<T>> query) => Trip(() => cluster.Database.Read(query));

    public override Task<T> Write<T>(Func<ExchangeDb, Task<T>> work, string? conflict = null) =>
        Trip(() => cluster.Database.Write(work, conflict));

    /// <summary>These statements bypass the interceptors, so each day's rows are a step of their own.</summary>
    public override Task Put(ExchangeDb db, IReadOnlyList<ReadingRow> rows)
    {
        Step();
        return cluster.Database.Put(db, rows);
    }

    public override void Dispose()
    {
        // The cluster owns the database.
    }

    protected override bool IsDuplicate(Exception error) => false;

    private static TimeSpan Milliseconds(int count) => TimeSpan.FromMilliseconds(count);

    private async Task<T> Trip<T>(Func<Task<T>> access)
    {
        if (cluster.Steps.OnStep is not null)
        {
            // A read within a transaction. No other process may run, since SQLite would make it wait on this thread.
            return await access();
        }

        await Travel();
        cluster.Steps.OnStep = Step;
        var result = access();
        cluster.Steps.OnStep = null;
        Assert.True(result.IsCompleted, "SQLite answers at once, so the server waits for something else within a transaction.");
        await Travel();
        return await result;
    }

    private Task Travel()
    {
        if (cluster.Faults.Strikes(Fault.CrashBetweenWrites))
        {
            node.Crash();
        }

        return node.Process.Pause(LongestTrips[cluster.Loop.Random.Next(LongestTrips.Length)]);
    }

    /// <summary>The error rolls an open transaction back, as the database does for a client that has gone.</summary>
    private void Step()
    {
        if (cluster.Faults.Strikes(Fault.CrashInWrite))
        {
            node.Crash();
        }

        if (node.Process.IsDead || cluster.Faults.Strikes(Fault.FailedWrite))
        {
            throw new SqliteException("disk I/O error", 10);
        }
    }
}
