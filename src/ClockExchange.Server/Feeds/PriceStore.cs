using ClockExchange.Server.Markets;
using ClockExchange.Server.Storage;
using Microsoft.EntityFrameworkCore;

namespace ClockExchange.Server.Feeds;

/// <summary>The grid's tariff of a date, and where it came from.</summary>
internal sealed record PricedDay(DateOnly Day, Tariff Tariff, PriceOrigin Origin);

/// <summary>Where a date's stored prices came from, and by which <see cref="PriceTerms.Hash"/> they were worked out.</summary>
internal readonly record struct PriceState(PriceOrigin Origin, string? Terms = null)
{
    /// <summary>What the operator has uploaded or set is never replaced by a service.</summary>
    public bool IsOperators => Origin is PriceOrigin.Uploaded or PriceOrigin.SetByHand;

    /// <summary>Whether an auction can run on it.</summary>
    public bool IsFresh(PriceTerms terms) => IsOperators || Terms == terms.Hash;

    public bool IsFinal(PriceTerms terms) => IsFresh(terms) && Origin != PriceOrigin.LastHourEstimated;
}

/// <summary>Keeps a feed's prices as the grid's tariffs of single dates, which is where auctions and bills look.</summary>
internal sealed class PriceStore(Database database)
{
    /// <summary>The states of the days that have prices of their own. The default state is that of any other.</summary>
    public Task<Dictionary<DateOnly, PriceState>> States(Guid market, DayRange days) =>
        database.Read(db => States(db, market, days));

    /// <summary>The first days of the months whose statements have been issued.</summary>
    public Task<HashSet<DateOnly>> IssuedMonths(Guid market) =>
        database.Read(db => db.Months.Where(row => row.Market == market).Select(row => row.Month).ToHashSetAsync());

    /// <summary>
    /// The days of a feed whose prices will not do. A month that has been billed is left out, or a new markup would reopen it.
    /// </summary>
    public async Task<List<DateOnly>> Lacking(MarketInfo market, PriceFeed feed, DayRange days, DateOnly? finalBefore = null)
    {
        days = days.Within(new DayRange(feed.From ?? days.First, days.Last));
        var terms = new PriceTerms(market.Settings, feed);
        var states = await States(market.Id, days);
        var issued = await IssuedMonths(market.Id);
        bool Has(DateOnly day) =>
            day < finalBefore ? states.GetValueOrDefault(day).IsFinal(terms) : states.GetValueOrDefault(day).IsFresh(terms);

        return
        [
            .. days.Days.Where(day =>
                !Has(day) && !issued.Contains(DayRange.MonthOf(day).First) && MarketDay.Exists(market.Settings, day)),
        ];
    }

    /// <summary>Stores all days or none. Fetched ones give way to the operator's own, and to a change of the feed.</summary>
    public Task Put(Guid market, PriceTerms terms, List<PricedDay> days) =>
        days is [] ? Task.CompletedTask : database.Write(async db =>
    {
        await db.Lock(market);
        var range = new DayRange(days.Min(each => each.Day), days.Max(each => each.Day));
        var states = await States(db, market, range);
        var isCurrent = (await FeedStore.Settings(db, market)).Prices == terms.Feed;
        var kept = days.FindAll(each =>
            each.Origin == PriceOrigin.Uploaded || (isCurrent && !states.GetValueOrDefault(each.Day).IsOperators));
        foreach (var (day, tariff, origin) in kept)
        {
            var json = StoredValues.Json(tariff);
            db.Add(new TariffRow { Market = market, Day = day, Holder = market, Tariff = json });
            db.Add(new PriceDayRow
            {
                Market = market,
                Day = day,
                Origin = origin,
                Tariff = PriceTerms.HashOf(
                json),
                Terms = terms.Hash
            });
        }

        var dates = kept.ConvertAll(each => each.Day);
        await db.Revise(market, range.First, range.Last);
        await db.PriceDays.Where(row => row.Market == market && dates.Contains(row.Day)).ExecuteDeleteAsync();
        return await db.Tariffs.Where(row => row.Market == market && row.Holder == market && dates.Contains(row.Day))
            .ExecuteDeleteAsync();
    });

    private static async Task<Dictionary<DateOnly, PriceState>> States(ExchangeDb db, Guid market, DayRange days)
    {
        var notes = await db.PriceDays.Where(row => row.Market == market && row.Day >= days.First && row.Day <= days.Last)
            .ToDictionaryAsync(row => row.Day);
        PriceState StateOf(TariffRow row) =>
            notes.GetValueOrDefault(row.Day) is { } note && note.Tariff == PriceTerms.HashOf(row.Tariff)
            ? new(note.Origin, note.Terms)
            : new(PriceOrigin.SetByHand);

        return await db.Tariffs.Where(
            row => row.Market == market && row.Holder == market && row.Day >= days.First && row.Day <= days.Last)
            .ToDictionaryAsync(row => row.Day, StateOf);
    }
}
