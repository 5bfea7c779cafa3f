using ClockExchange.Server.Feeds.Services;
using ClockExchange.Server.Markets;
using ClockExchange.Server.Storage;

namespace ClockExchange.Server.Feeds;

/// <summary>
/// Tells auctions and the operator whether a market has the prices and the radiation that its feeds should bring.
/// </summary>
internal sealed class FeedWatch(FeedStore feeds, PriceStore prices, AuctionStore auctions, FeedClient client, TimeProvider time)
{
    /// <summary>That is about 7 minutes of retries. Most failures have passed by then.</summary>
    private const int FailuresWorthTelling = 3;
    private const int DaysShown = 7;
    private const int DaysWatched = 366;

    /// <summary>Whether the market has a feed of prices for this day, and they have not come.</summary>
    public async Task<bool> LacksPrices(MarketInfo market, DateOnly day) =>
        (await feeds.Settings(market.Id)).Prices is { } feed && await prices.Lacking(market, feed, new(day, day)) is not [];

    /// <summary>Whether the daily auction for tomorrow should wait for its prices some more.</summary>
    public async Task<bool> ShouldWait(MarketInfo market, DateOnly tomorrow) =>
        (await feeds.Settings(market.Id)).Prices is { } feed
        && !HasWaited(market, feed)
        && await prices.Lacking(market, feed, new(tomorrow, tomorrow)) is not [];

    public async Task<FeedStatus> Status(MarketInfo market)
    {
        var settings = await feeds.Settings(market.Id);
        var today = Schedule.Today(market.Settings, time.GetUtcNow());
        var days = new DayRange(today.AddDays(-DaysShown), today.AddDays(1));
        var states = await prices.States(market.Id, days);
        var sun = await feeds.Radiation(market.Id, days);
        var held = await auctions.OfDays(market.Id, days.First, days.Last);
        var jobs = await feeds.Jobs(market.Id);
        return new(
            settings,
            Health(settings.Prices?.Source, jobs.Where(job => job.Kind != FeedKind.Sun)),
            Health(settings.Sun?.Source, jobs.Where(job => job.Kind == FeedKind.Sun)),
            [
                .. days.Days.Select(day => new FeedDay(
                    day, states.GetValueOrDefault(day).Origin, sun.ContainsKey(day), IsStale(held.GetValueOrDefault(day)))),
            ]);
    }

    public async Task<List<ToDo>> ToDo(MarketInfo market)
    {
        var status = await Status(market);
        var tomorrow = status.Days[^1];
        var list = new List<ToDo>();
        if (status.Settings.Prices is { } feed)
        {
            var isOverdue = market.NextStart <= time.GetUtcNow() || HasWaited(market, feed)
                || status.Prices is { Failures: >= FailuresWorthTelling };
            var watched = new DayRange(tomorrow.Day.AddDays(-DaysWatched), isOverdue ? tomorrow.Day : tomorrow.Day.AddDays(-1));
            var isUntried = status.Prices is { LastSuccess: null, Problem: null };
            var unpriced = isUntried ? [] : await prices.Lacking(market, feed, watched);
            list.AddRange(unpriced.Take(1).Select(day => new ToDo(ToDoKind.CheckPriceFeed, Day: day)));
        }

        var issued = await prices.IssuedMonths(market.Id);
        var held = await auctions.OfDays(market.Id, DayRange.MonthOf(tomorrow.Day.AddMonths(-1)).First, tomorrow.Day);
        list.AddRange(held.Values.Where(row => IsStale(row) && !issued.Contains(DayRange.MonthOf(row.Day).First))
            .OrderBy(row => row.Day)
            .Select(row => new ToDo(ToDoKind.AuctionedOnStandingPrices, DayRange.MonthOf(row.Day).MonthName, row.Day, row.Id)));
        if (status.Sun is { Failures: >= FailuresWorthTelling }
            || (status.Settings.Sun is { Source: FeedSource.File } && !tomorrow.HasSun))
        {
            list.Add(new(ToDoKind.CheckSunFeed, Day: tomorrow.Day));
        }

        return list;
    }

    private static bool IsStale(AuctionRow? auction) => auction is { OnStandingPrices: true };

    private FeedHealth? Health(FeedSource? source, IEnumerable<FeedJobRow> jobs)
    {
        if (FeedService.Of(source) is not { } service || jobs.Select(FeedRunner.HealthOf).ToList() is not [var first, ..] all)
        {
            return null;
        }

        var shown = (all.Find(health => health.Problem is not null)
            ?? first) with
        { LastSuccess = all.Max(health => health.LastSuccess) };
        return client.IsOn(service.Source)
            ? shown
            : shown with { Failures = Math.Max(shown.Failures, FailuresWorthTelling), Problem = FeedClient.SwitchedOff(service) };
    }

    private bool HasWaited(MarketInfo market, PriceFeed feed) =>
        Schedule.Now(market.Settings.TimeZone, time.GetUtcNow()).TimeOfDay >= Schedule.TimeOfDay.Parse(feed.WaitUntil).Value;
}
