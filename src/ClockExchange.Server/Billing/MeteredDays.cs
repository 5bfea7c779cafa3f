using ClockExchange.Server.Markets;
using ClockExchange.Server.Readings;
using ClockExchange.Server.Storage;
using Microsoft.EntityFrameworkCore;

namespace ClockExchange.Server.Billing;

/// <summary>A market's settings and members as they stood when a month's statements were issued.</summary>
internal sealed record MonthTerms(MarketSettings Settings, MemberInfo[] Members);

/// <summary>
/// Gathers what a day's bills follow from. A day with an auction has that auction's terms. Any other has the market's terms as
/// they stand, or as they stood when its month was issued.
/// </summary>
internal sealed class MeteredDays(Database database, TimeProvider time)
{
    private readonly MarketStore markets = new(database);
    private readonly MemberStore members = new(database, time);
    private readonly ReadingStore readings = new(database);

    public async Task<Roster> Roster(Guid market)
    {
        var revision = await markets.Revision(market);
        return await members.Roster(await markets.Get(market), revision);
    }

    /// <summary>Prepares to read days of one calendar month.</summary>
    public async Task<DayReader> Open(Roster roster, DateOnly first, DateOnly last)
    {
        var month = new DateOnly(first.Year, first.Month, 1);
        var issued = await database.Read(db => db.Months
            .Where(row => row.Market == roster.Id && row.Month == month).Select(row => row.Terms).SingleOrDefaultAsync());
        var terms = issued is null
            ? new(roster.Market.Settings, [.. roster.ById.Values])
            : StoredValues.Parse<MonthTerms>(issued);
        return new(roster, terms, markets, readings, new(readings, roster.Id, first, last));
    }
}
