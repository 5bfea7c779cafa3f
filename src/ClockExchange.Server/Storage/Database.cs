using System.Data.Common;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Infrastructure;

namespace ClockExchange.Server.Storage;

/// <summary>Runs reads and transactions. A subclass holds all that depends on the provider.</summary>
internal abstract class Database(DbContextOptionsBuilder<ExchangeDb> options) : IDisposable
{
    private readonly PooledDbContextFactory<ExchangeDb> contexts =
        new(options.UseQueryTrackingBehavior(QueryTrackingBehavior.NoTracking).Options);

    /// <summary>Whether an error comes from the database, so that the same request may succeed later.</summary>
    public static bool IsFailure(Exception error) => error is DbException or DbUpdateException || error.InnerException is DbException;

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

    public async Task<T> Read<T>(Func<ExchangeDb, Task<T>> query)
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

    public abstract void Dispose();

    protected abstract bool IsDuplicate(Exception error);
}
