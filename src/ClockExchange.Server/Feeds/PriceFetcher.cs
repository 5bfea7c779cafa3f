using ClockExchange.Series;
using ClockExchange.Server.Feeds.Services;
using ClockExchange.Server.Markets;
using NodaTime;
using NodaTime.Extensions;

namespace ClockExchange.Server.Feeds;

/// <summary>How an attempt ended that did not fail.</summary>
/// <param name="HasFetched">Whether it asked for something, and got all of it.</param>
/// <param name="Late">What the service has not published yet.</param>
internal readonly record struct Fetched(bool HasFetched, string? Late = null);

/// <summary>Fetches the prices that a market lacks. It asks for nothing while it lacks none.</summary>
internal sealed class PriceFetcher(FeedClient client, PriceStore prices, TimeProvider time)
{
    /// <summary>Three months of quarter-hours are about 3 MB of ENTSO-E's XML.</summary>
    private const int MostDaysAtOnce = 92;

    /// <summary>Today's prices, and tomorrow's once they should be out.</summary>
    public async Task<Fetched> Coming(MarketInfo market, PriceFeed feed, CancellationToken stopping)
    {
        var service = (PriceService)FeedService.Of(feed.Source)!;
        var today = Schedule.Today(market.Settings, time.GetUtcNow());
        var published = PriceService.TradingZone.AtLeniently(today.ToLocalDate().At(service.PublishedAt)).ToDateTimeOffset();
        var last = time.GetUtcNow() >= published ? today.AddDays(1) : today;

        // The last hour of the last day is not out, so an estimate of it is no reason to ask.
        var wanted = await prices.Lacking(market, feed, new(today, last), finalBefore: last);
        var lacking = await Fetch(market, feed, wanted, stopping);
        return new(
            wanted.Count > 0 && lacking is [], lacking is [] ? null : $"{service.Name} has no prices for {DayRange.Span(lacking)} yet.");
    }

    /// <summary>The days from the feed's first until yesterday.</summary>
    /// <exception cref="FeedException">The service lacks some of them.</exception>
    public async Task<Fetched> Past(MarketInfo market, PriceFeed feed, CancellationToken stopping)
    {
        var service = (PriceService)FeedService.Of(feed.Source)!;
        var today = Schedule.Today(market.Settings, time.GetUtcNow());
        var past = new DayRange(today.AddDays(-service.MostDaysBack), today.AddDays(-1));
        var wanted = await prices.Lacking(market, feed, past, finalBefore: today);
        var lacking = await Fetch(market, feed, wanted, stopping);
        return lacking is []
            ? new(wanted.Count > 0)
            : throw new FeedException($"{service.Name} lacks prices for {DayRange.Span(lacking)}. Upload a file that has them.");
    }

    /// <summary>
    /// The latest days first. A service that answers for one day at a time is asked for none that is not wanted.
    /// </summary>
    private static IEnumerable<DayRange> Runs(List<DateOnly> days) => days.Index()
        .GroupBy(each => each.Item.DayNumber - each.Index, each => each.Item)
        .SelectMany(run => run.Chunk(MostDaysAtOnce))
        .Select(run => new DayRange(run[0], run[^1]))
        .Reverse();

    /// <summary>Stores each of the days that comes whole, and gives the others.</summary>
    private async Task<List<DateOnly>> Fetch(MarketInfo market, PriceFeed feed, List<DateOnly> wanted, CancellationToken stopping)
    {
        var service = (PriceService)FeedService.Of(feed.Source)!;
        var terms = new PriceTerms(market.Settings, feed);
        var currency = service.CurrencyFor(market.Settings.Currency);
        var lacking = new List<DateOnly>(wanted);
        DeliveryDay Whole(DateOnly day) => MarketDay.Cut(day, market.Settings.TimeZone, market.Settings.SlotMinutes);

        foreach (var run in Runs(wanted))
        {
            var pages = new List<TimeSeries>();
            try
            {
                foreach (var call in service.Calls(
                    feed.Area!, currency, new Interval(Whole(run.First).Start, Whole(run.Last).End)))
                {
                    pages.AddRange(InCurrency(await client.Ask(service, call, stopping), currency));
                }
            }
            finally
            {
                // What came before a failure is kept, so that a service which rations its requests is got through in the end.
                List<PricedDay> days =
                    [.. run.Days.Select(day => terms.Price(day, pages, PriceOrigin.Fetched)).OfType<PricedDay>()];
                await prices.Put(market.Id, terms, days);
                lacking.RemoveAll(day => days.Exists(each => each.Day == day));
            }
        }

        return lacking;
    }

    private static TimeSeries[] InCurrency(TimeSeries[] pages, string currency) =>
        Array.Find(pages, page => !page.Unit.MayBeIn(currency)) is { } foreign
            ? throw new FeedException($"{foreign.Path} is in {foreign.Unit.Name}, but was asked for in {currency}.")
            : pages;
}
