using ClockExchange.Server.Markets;
using ClockExchange.Server.Storage;
using Microsoft.EntityFrameworkCore;

namespace ClockExchange.Server.Billing;

/// <summary>Gives the totals of days. Each is worked out once, and kept until something that it rests on changes.</summary>
internal sealed class DayTotalsStore(Database database, AuctionStore auctions, MeteredDays days, TimeProvider time)
{
    /// <summary>How many members' months are read at once: a small market's whole year, in about 10 MB at most.</summary>
    private const int MemberMonths = 2400;

    /// <summary>The totals of a range of days, in order. A day that cannot be cut into the market's slots is left out.</summary>
    public async Task<List<DayTotals>> Of(Roster roster, DayRange range)
    {
        var all = new List<DayTotals>();
        await foreach (var (_, totals) in ByMonth(roster, range))
        {
            all.AddRange(totals);
        }

        return all;
    }

    /// <summary>The same, month by month.</summary>
    public async IAsyncEnumerable<(DayRange Month, List<DayTotals> Days)> ByMonth(Roster roster, DayRange range)
    {
        foreach (var months in range.Months.Select(range.Within).Chunk(1 + (MemberMonths / (1 + roster.ById.Count))))
        {
            var first = months[0].First;
            var last = months[^1].Last;
            var held = await auctions.OfDays(roster.Id, first, last);
            var kept = await database.Read(db => db.DayTotals
                .Where(row => row.Market == roster.Id && row.Day >= first && row.Day <= last).ToDictionaryAsync(row => row.Day));
            foreach (var month in months)
            {
                yield return (month, await OfMonth(roster, month, held, kept));
            }
        }
    }

    /// <summary>The days that can have bills: from the market's first reading or auction, until yesterday.</summary>
    public Task<DayRange> Billable(Roster roster) => database.Read(async db =>
    {
        var today = Schedule.Today(roster.Market.Settings, time.GetUtcNow());
        var read = await db.Readings.Where(row => row.Market == roster.Id).MinAsync(row => (DateOnly?)row.Day);
        var auctioned = await db.Auctions.Where(row => row.Market == roster.Id).MinAsync(row => (DateOnly?)row.Day);
        return new DayRange(new[] { read, auctioned }.Min() ?? today, today.AddDays(-1));
    });

    private async Task<List<DayTotals>> OfMonth(
        Roster roster, DayRange month, Dictionary<DateOnly, AuctionRow> held, Dictionary<DateOnly, DayTotalsRow> kept)
    {
        var totals = new List<DayTotals>();
        var fresh = new List<DayTotalsRow>();
        DayReader? reader = null;
        foreach (var day in month.Days)
        {
            var auction = held.GetValueOrDefault(day);
            var hash = auction?.Hash ?? "";
            if (kept.GetValueOrDefault(day) is { } row && row.AuctionHash == hash
                && DayTotals.Read(day, row.Content) is { } known)
            {
                totals.Add(known);
                continue;
            }

            reader ??= await days.Open(roster, day, month.Last);
            if (auction is null && !MarketDay.Exists(reader.Settings, day))
            {
                continue;
            }

            var stored = await reader.Stored(day);
            if (auction is null && stored.Count == 0)
            {
                var slots = MarketDay.Cut(day, reader.Settings.TimeZone, reader.Settings.SlotMinutes).Slots;
                totals.Add(DayTotals.Empty(day, slots, reader.Idle(day)));
                continue;
            }

            totals.Add(DayTotals.Of(await reader.Read(day, auction is null ? null : await auctions.Summarise(auction), stored)));
            fresh.Add(Row(roster.Id, hash, totals[^1]));
        }

        await Keep(roster, fresh);
        return totals;
    }

    private static DayTotalsRow Row(Guid market, string hash, DayTotals totals) => new()
    {
        Market = market,
        Day = totals.Day,
        AuctionHash = hash,
        HasEstimates = totals.Members.Any(member => member.Missing > 0),
        Content = totals.Write(),
    };

    /// <summary>Keeps nothing if the market's data has changed while the totals were worked out.</summary>
    private Task Keep(Roster roster, List<DayTotalsRow> rows) => rows is [] ? Task.CompletedTask : database.Write(async db =>
    {
        var isCurrent = await db.LockAt(roster.Id, roster.Revision);
        if (isCurrent)
        {
            var dates = rows.ConvertAll(row => row.Day);
            await db.DayTotals.Where(row => row.Market == roster.Id && dates.Contains(row.Day)).ExecuteDeleteAsync();
            db.AddRange(rows);
        }

        return isCurrent;
    });
}
