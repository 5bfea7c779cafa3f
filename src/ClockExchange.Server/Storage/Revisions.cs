using Microsoft.EntityFrameworkCore;

namespace ClockExchange.Server.Storage;

/// <summary>
/// Keeps what was worked out from a market's data in step with it. Each of these updates the market's row, so writes that begin
/// with one take turns, on every provider and node.
/// </summary>
internal static class Revisions
{
    /// <summary>Waits for the market's turn, and changes nothing.</summary>
    public static Task Lock(this ExchangeDb db, Guid market) => Hold(db.Markets.Where(row => row.Id == market));

    /// <summary>Takes the market's turn, and tells whether its data is still that of this revision.</summary>
    public static async Task<bool> LockAt(this ExchangeDb db, Guid market, long revision) =>
        await Hold(db.Markets.Where(row => row.Id == market && row.Revision == revision)) == 1;

    /// <summary>Notes a change that can alter the bills of these days, and through estimates those of later ones.</summary>
    public static async Task Revise(this ExchangeDb db, Guid market, DateOnly first, DateOnly last)
    {
        await db.Markets.Where(row => row.Id == market)
            .ExecuteUpdateAsync(set => set.SetProperty(row => row.Revision, row => row.Revision + 1));
        await db.DayTotals.Where(row => row.Market == market && row.Day >= first && (row.Day <= last || row.HasEstimates))
            .ExecuteDeleteAsync();
    }

    /// <summary>Notes a change that can alter the bills of any day.</summary>
    public static Task Revise(this ExchangeDb db, Guid market) => db.Revise(market, DateOnly.MinValue, DateOnly.MaxValue);

    private static Task<int> Hold(IQueryable<MarketRow> rows) =>
        rows.ExecuteUpdateAsync(set => set.SetProperty(row => row.Revision, row => row.Revision));
}
