using System.Data.Common;
using ClockExchange.Server.Record;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Infrastructure;

namespace ClockExchange.Server.Storage;

/// <summary>Runs reads and transactions. A subclass holds all that depends on the provider.</summary>
public abstract class Database(DbContextOptionsBuilder<ExchangeDb> options) : IDisposable
{
    private readonly PooledDbContextFactory<ExchangeDb> contexts =
        new(options.UseQueryTrackingBehavior(QueryTrackingBehavior.NoTracking).Options);

    /// <summary>Whether an error comes from the database, so that the same request may succeed later.</summary>
    public static bool IsFailure(Exception error) =>
        error is DbException or DbUpdateException || (error.InnerException is { } cause && IsFailure(cause));

    /// <summary>Brings the tables up to this version.</summary>
    /// <exception cref="SetupException">A later version has written them.</exception>
    public virtual async Task Migrate()
    {
        await using var db = contexts.CreateDbContext();
        if ((await db.Database.GetAppliedMigrationsAsync()).Except(db.Database.GetMigrations()).FirstOrDefault() is { } unknown)
        {
            throw new SetupException($"The database was written by a later version of clockx, with the migration {unknown}.");
        }

        if ((await db.Database.GetPendingMigrationsAsync()).Any())
        {
            await db.Database.MigrateAsync();
        }
    }

    public virtual async Task<T> Read<T>(Func<ExchangeDb, Task<T>> query)
    {
        await using var db = contexts.CreateDbContext();
        return await query(db);
    }

    /// <summary>Runs the work and saves what it added, in one transaction that is on disk when this returns.</summary>
    /// <param name="work">The statements.</param>
    /// <param name="conflict">What to tell the caller if a unique index refuses the write.</param>
    public virtual async Task<T> Write<T>(Func<ExchangeDb, Task<T>> work, string? conflict = null)
    {
        try
        {
            await using var db = contexts.CreateDbContext();
            await using var transaction = await db.Database.BeginTransactionAsync();
            var result = await work(db);
            await db.SaveChangesAsync();
            await transaction.CommitAsync();
            return result;
        }
        catch (Exception error) when (conflict is not null && IsDuplicate(error.GetBaseException()))
        {
            throw new RefusalException(Refusal.Conflict, conflict);
        }
    }

    /// <summary>Writes while no other such write runs, on any node, so that what the work has read still holds.</summary>
    public virtual Task<T> WriteAlone<T>(Func<ExchangeDb, Task<T>> work) => Write(work);

    /// <summary>Adds entries and moves the head, unless the lease is void or they do not follow the last on record.</summary>
    public virtual Task<bool> TryAppend(Lease lease, IReadOnlyList<StoredEntry> entries, Standing standing) => Write(async db =>
    {
        var (before, head) = (entries[0].Receipt.Entry - 1, entries[^1].Receipt);
        var (deadline, awardsNothing) = (standing.Deadline?.ToUnixTimeMilliseconds(), standing.Status == Phase.Cancelled);
        var moved = await db.Leased(lease).Where(row => row.Entries == before).ExecuteUpdateAsync(set =>
        {
            set.SetProperty(row => row.Entries, head.Entry).SetProperty(row => row.Hash, head.Hash);
            set.SetProperty(row => row.Status, standing.Status).SetProperty(row => row.Reason, standing.Reason);
            set.SetProperty(row => row.Deadline, deadline);
            if (deadline is null)
            {
                set.SetProperty(row => row.OpenIn, (Guid?)null);
            }

            if (awardsNothing)
            {
                set.SetProperty(row => row.HeldDay, (DateOnly?)null);
            }
        });
        db.AddRange(moved == 1 ? entries.Select(entry => EntryRow.Of(lease.Auction, entry)) : []);
        return moved == 1;
    });

    /// <summary>Adds or replaces rows within a write. Tracking them one by one would take several times as long.</summary>
    public abstract Task Put(ExchangeDb db, IReadOnlyList<ReadingRow> rows);

    public abstract void Dispose();

    protected abstract bool IsDuplicate(Exception error);
}
