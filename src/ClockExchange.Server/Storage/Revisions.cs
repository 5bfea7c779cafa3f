using ClockExchange.Series.Forecasts;
using Microsoft.EntityFrameworkCore;

namespace ClockExchange.Server.Storage;

/// <summary>
/// Keeps what was worked out from a market's data in step with it. Each of these updates the market's row, so writes that begin
/// with one take turns, on every provider and node.
/// </summary>
internal static class Revisions
{
    private const int Attempts = 3;

    /// <summary>Waits for the market's turn, and changes nothing.</summary>
    public static Task Lock(this ExchangeDb db, Guid market) => Hold(db.Markets.Where(row => row.Id == market));

    /// <summary>Takes the market's turn, and tells whether its data is still that of this revision.</summary>
    public static async Task<bool> LockAt(this ExchangeDb db, Guid market, long revision) =>
        await Hold(db.Markets.Where(row => row.Id == market && row.Revision == revision)) == 1;

    /// <summary>Notes a change that leaves the totals of every day as they are.</summary>
    public static Task Advance(this ExchangeDb db, Guid market) => db.Markets.Where(row => row.Id == market)
        .ExecuteUpdateAsync(set => set.SetProperty(row => row.Revision, row => row.Revision + 1));

    /// <summary>Repeats work that gives null when the market has changed under it.</summary>
    public static async Task<T> Retry<T>(Func<Task<T?>> work)
        where T : class
    {
        for (var attempt = 0; attempt < Attempts; attempt++)
        {
            if (await work() is { } done)
            {
                return done;
            }
        }

        throw new RefusalException(Refusal.Unavailable, "The market keeps changing meanwhile. Send the same request again.");
    }

    /// <summary>Notes a change that can alter the bills of these days, and through estimates those of later ones.</summary>
    public static async Task Revise(this ExchangeDb db, Guid market, DateOnly first, DateOnly last)
    {
        await db.Advance(market);
        var firstMonth = new DateOnly(first.Year, first.Month, 1);
        var reach = DateOnly.FromDayNumber(Math.Min(last.DayNumber + Forecaster.Lag + Forecaster.Reach, DateOnly.MaxValue.DayNumber));
        await db.DayTotals
            .Where(row => row.Market == market && row.Day >= first && row.Day <= reach && (row.Day <= last || row.HasEstimates))
            .ExecuteDeleteAsync();
        await db.Months.Where(row => row.Market == market && row.Month >= firstMonth && row.Month <= reach)
            .ExecuteUpdateAsync(set => set.SetProperty(row => row.IsRevised, true).SetProperty(row => row.MayHaveGaps, true));
    }

    /// <summary>Notes a change of settings or prices. A month that has been billed in full keeps those that it was issued with.</summary>
    public static async Task Revise(this ExchangeDb db, Guid market)
    {
        await db.Advance(market);
        var billed = await db.Months.Where(row => row.Market == market && !row.IsRevised)
            .OrderBy(row => row.Month).Select(row => row.Month).ToListAsync();
        var starts = billed.Select(month => month.AddMonths(1)).Prepend(DateOnly.MinValue);
        foreach (var (start, end) in starts.Zip(billed.Append(DateOnly.MaxValue)).Where(gap => gap.First < gap.Second))
        {
            await db.DayTotals.Where(row => row.Market == market && row.Day >= start && row.Day < end).ExecuteDeleteAsync();
        }
    }

    private static Task<int> Hold(IQueryable<MarketRow> rows) =>
        rows.ExecuteUpdateAsync(set => set.SetProperty(row => row.Revision, row => row.Revision));
}
