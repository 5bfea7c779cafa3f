using Microsoft.EntityFrameworkCore;

namespace ClockExchange.Server.Storage;

/// <summary>Markets, their schedules, and the tariffs of single dates.</summary>
internal sealed class MarketStore(Database database)
{
    public Task Add(MarketInfo market) => database.Write(db => Task.FromResult(db.Add(Row(market)).State));

    public Task Update(MarketInfo market) => database.Write(async db =>
    {
        var changed = Row(market);
        await db.Revise(market.Id);
        return await db.Markets.Where(row => row.Id == market.Id).ExecuteUpdateAsync(set => set
            .SetProperty(row => row.Settings, changed.Settings)
            .SetProperty(row => row.NextStart, changed.NextStart));
    });

    /// <summary>A number that grows whenever the market's settings, members, tariffs or readings change.</summary>
    public Task<long> Revision(Guid market) =>
        database.Read(db => db.Markets.Where(row => row.Id == market).Select(row => row.Revision).SingleOrDefaultAsync());

    public async Task<MarketInfo> Get(Guid market) =>
        Require.Found((await List(db => db.Markets.Where(row => row.Id == market))).SingleOrDefault(), "market");

    public Task<MarketInfo[]> List() => List(db => db.Markets);

    /// <summary>The markets whose daily auction should have started, but for those that must wait for an earlier one to end.</summary>
    public Task<MarketInfo[]> ListDue(DateTimeOffset now)
    {
        var time = now.ToUnixTimeMilliseconds();
        return List(db => db.Markets
            .Where(row => row.NextStart <= time && !db.Auctions.Any(open => open.OpenIn == row.Id && open.StartedAt < row.NextStart))
            .OrderBy(row => row.NextStart));
    }

    /// <summary>Moves a market's next start, unless somebody has changed it since it was read.</summary>
    public Task Reschedule(MarketInfo market, DateTimeOffset? next)
    {
        var (from, to) = (market.NextStart?.ToUnixTimeMilliseconds(), next?.ToUnixTimeMilliseconds());
        return database.Write(db => db.Markets
            .Where(row => row.Id == market.Id && row.NextStart == from)
            .ExecuteUpdateAsync(set => set.SetProperty(row => row.NextStart, to)));
    }

    /// <summary>
    /// Sets the tariff of one date, or with null removes it. The holder is a member, or the market for its grid.
    /// </summary>
    public Task SetTariff(Guid market, Guid holder, DateOnly day, Tariff? tariff) => database.Write(
        async db =>
        {
            await db.Revise(market, day, day);
            if (tariff is not null)
            {
                db.Add(new TariffRow { Market = market, Day = day, Holder = holder, Tariff = StoredValues.Json(tariff) });
            }

            return await db.Tariffs.Where(row => row.Market == market && row.Day == day && row.Holder == holder)
                .ExecuteDeleteAsync();
        },
        "Another request is setting this tariff.");

    /// <summary>The tariffs of one date, by their holders.</summary>
    public Task<Dictionary<Guid, Tariff>> Tariffs(Guid market, DateOnly day) => database.Read(db => db.Tariffs
        .Where(row => row.Market == market && row.Day == day)
        .ToDictionaryAsync(row => row.Holder, row => StoredValues.Parse<Tariff>(row.Tariff)));

    private static MarketRow Row(MarketInfo market) => new()
    {
        Id = market.Id,
        Settings = StoredValues.Json(market.Settings),
        NextStart = market.NextStart?.ToUnixTimeMilliseconds(),
    };

    private async Task<MarketInfo[]> List(Func<ExchangeDb, IQueryable<MarketRow>> choose) => Array.ConvertAll(
        await database.Read(db => choose(db).ToArrayAsync()),
        row => new MarketInfo(
            row.Id,
            StoredValues.Parse<MarketSettings>(row.Settings),
            row.NextStart is { } next ? StoredValues.Time(next) : null));
}
