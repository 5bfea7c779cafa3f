using ClockExchange.Server.Markets;
using ClockExchange.Server.Storage;
using Microsoft.EntityFrameworkCore;

namespace ClockExchange.Server.Feeds;

/// <summary>The feeds' settings, their schedules, and the radiation that they brought.</summary>
internal sealed class FeedStore(Database database)
{
    public static async Task<FeedSettings> Settings(ExchangeDb db, Guid market) =>
        await db.Feeds.SingleOrDefaultAsync(row => row.Market == market) is { } row
            ? StoredValues.Parse<FeedSettings>(row.Settings)
            : new();

    public Task<FeedSettings> Settings(Guid market) => database.Read(db => Settings(db, market));

    /// <summary>Replaces the settings, and makes each feed that has a service due now.</summary>
    public Task Set(Guid market, FeedSettings settings, DateTimeOffset now) => database.Write(async db =>
    {
        await db.Lock(market);
        if ((await Settings(db, market)).Sun is { } sun && sun != settings.Sun)
        {
            await db.SunDays.Where(row => row.Market == market).ExecuteDeleteAsync();
        }

        FeedKind[] kinds =
        [
            .. settings.Prices is { Source: not FeedSource.File } ? [FeedKind.Prices,
                FeedKind.PastPrices] : Array.Empty<FeedKind>(),
            .. settings.Sun is { Source: not FeedSource.File } ? [FeedKind.Sun] : Array.Empty<FeedKind>(),
        ];
        await db.FeedJobs.Where(row => row.Market == market).ExecuteDeleteAsync();
        db.AddRange(
            kinds.Select(kind => new FeedJobRow { Market = market, Kind = kind, NextAttempt = now.ToUnixTimeMilliseconds() }));
        db.Add(new FeedRow { Market = market, Settings = StoredValues.Json(settings) });
        return await db.Feeds.Where(row => row.Market == market).ExecuteDeleteAsync();
    });

    public Task<FeedJobRow[]> Jobs(Guid market) => Jobs(rows => rows.Where(row => row.Market == market));

    public Task<FeedJobRow[]> DueJobs(DateTimeOffset now)
    {
        var due = now.ToUnixTimeMilliseconds();
        return Jobs(rows => rows.Where(row => row.NextAttempt <= due));
    }

    /// <summary>
    /// Moves a job's next attempt, unless somebody has done so since it was read. So only one node of a cluster takes it, and
    /// one that dies leaves it due later.
    /// </summary>
    public Task<bool> Claim(FeedJobRow job, DateTimeOffset until) =>
        database.Write(async db => 1 == await Job(db, job, job.NextAttempt)
        .ExecuteUpdateAsync(set => set.SetProperty(row => row.NextAttempt, until.ToUnixTimeMilliseconds())));

    /// <summary>Notes how an attempt went, unless the settings have been replaced since it was claimed.</summary>
    public Task Finish(FeedJobRow job, DateTimeOffset claimedUntil, FeedHealth health)
    {
        var (next, success) = (health.NextAttempt.ToUnixTimeMilliseconds(), health.LastSuccess?.ToUnixTimeMilliseconds());
        return database.Write(db => Job(db, job, claimedUntil.ToUnixTimeMilliseconds()).ExecuteUpdateAsync(set => set
            .SetProperty(row => row.NextAttempt, next)
            .SetProperty(row => row.LastSuccess, success)
            .SetProperty(row => row.Failures, health.Failures)
            .SetProperty(row => row.Problem, health.Problem)));
    }

    public Task<Dictionary<DateOnly, double[]>> Radiation(Guid market, DayRange days) => database.Read(db => db.SunDays
        .Where(row => row.Market == market && row.Day >= days.First && row.Day <= days.Last)
        .ToDictionaryAsync(row => row.Day, row => StoredValues.Parse<double[]>(row.Radiation)));

    /// <summary>Stores days of radiation, unless the feed that they are for has been changed.</summary>
    public Task PutRadiation(Guid market, SunFeed? feed, Dictionary<DateOnly, double[]> days) => database.Write(async db =>
    {
        await db.Lock(market);
        var dates = (await Settings(db, market)).Sun == feed ? days.Keys.ToList() : [];
        db.AddRange(dates.Select(day => new SunDayRow { Market = market, Day = day, Radiation = StoredValues.Json(days[day]) }));
        return await db.SunDays.Where(row => row.Market == market && dates.Contains(row.Day)).ExecuteDeleteAsync();
    });

    private static IQueryable<FeedJobRow> Job(ExchangeDb db, FeedJobRow job, long nextAttempt) =>
        db.FeedJobs.Where(row => row.Market == job.Market && row.Kind == job.Kind && row.NextAttempt == nextAttempt);

    private async Task<FeedJobRow[]> Jobs(Func<IQueryable<FeedJobRow>, IQueryable<FeedJobRow>> choose) =>
        [.. (await database.Read(db => choose(db.FeedJobs).ToListAsync())).OrderBy(row => row.Kind)];
}
