using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text.Json;
using Microsoft.EntityFrameworkCore;

namespace ClockExchange.Server.Storage.Postgres;

/// <summary>
/// Copies every row of an installation to an empty PostgreSQL database, in one transaction, and reads each back.
/// </summary>
internal sealed class Relocation(ExchangeDb from, ExchangeDb to, CancellationToken cancellation)
{
    private const int BatchBytes = 4 << 20;

    /// <summary>The number of rows of each table.</summary>
    /// <exception cref="SetupException">A server is using either database, or the target is not empty.</exception>
    public static async Task<(string Table, long Rows)[]> Run(
        Database source, PostgresDatabase target, CancellationToken cancellation)
    {
        await source.Migrate();
        await target.Migrate();
        try
        {
            return await source.Read(from => target.Write(to => new Relocation(from, to, cancellation).CopyAll()));
        }
        catch (Exception error) when (Database.IsFailure(error))
        {
            throw new IOException(
                $"The move failed, and the data folder is as it was. {error.GetBaseException().Message}", error);
        }
    }

    private async Task<(string Table, long Rows)[]> CopyAll()
    {
        await to.Database.ExecuteSqlRawAsync("SET LOCAL idle_in_transaction_session_timeout = 0", cancellation);
        return
        [
            await Copy<MarketRow>(), await Copy<MemberRow>(), await Copy<TariffRow>(),
            await Copy<TokenRow>(), await Copy<AuctionRow>(), await Copy<EntryRow>(),
            await Copy<MeterRow>(), await Copy<FormerMemberRow>(), await Copy<InvitationRow>(),
            await Copy<ReadingRow>(), await Copy<DayTotalsRow>(), await Copy<MonthRow>(), await Copy<StatementRow>(), await Copy<DigestRow>(),
            await Copy<FeedRow>(), await Copy<FeedJobRow>(), await Copy<PriceDayRow>(), await Copy<SunDayRow>(),
            await Copy<MarketNetworkRow>(),
        ];
    }

    private async Task<(string Table, long Rows)> Copy<T>()
        where T : class
    {
        var table = to.Set<T>().EntityType.GetTableName()!;
        if (await to.Set<T>().AnyAsync(cancellation))
        {
            throw new SetupException(
                $"PostgreSQL: the database has {table.ToLowerInvariant()} already, and a move never merges. Name an empty one.");
        }

        var (sent, stored, saved) = (new Tally(), new Tally(), 0L);
        await foreach (var row in from.Set<T>().AsAsyncEnumerable().WithCancellation(cancellation))
        {
            to.Add(row);
            if ((sent = sent.With(row)).Bytes - saved >= BatchBytes)
            {
                saved = sent.Bytes;
                await Save();
            }
        }

        await Save();
        await foreach (var row in to.Set<T>().AsAsyncEnumerable().WithCancellation(cancellation))
        {
            stored = stored.With(row);
        }

        return stored == sent
            ? (table, sent.Rows)
            : throw new IOException($"The copy of {table} differs from the original, so nothing was moved.");
    }

    private async Task Save()
    {
        await to.SaveChangesAsync(cancellation);
        to.ChangeTracker.Clear();
    }

    /// <summary>A fingerprint of rows that does not depend on their order.</summary>
    private readonly record struct Tally(long Rows, long Bytes, UInt128 Sum)
    {
        public Tally With<T>(T row)
        {
            var json = JsonSerializer.SerializeToUtf8Bytes(row);
            return new(Rows + 1, Bytes + json.Length, Sum + BinaryPrimitives.ReadUInt128LittleEndian(SHA256.HashData(json)));
        }
    }
}
