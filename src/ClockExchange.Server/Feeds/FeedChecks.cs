using ClockExchange.Server.Feeds.Services;
using ClockExchange.Server.Markets;

namespace ClockExchange.Server.Feeds;

/// <summary>Refuses feeds that could never give a price or a forecast, when they are set.</summary>
internal sealed class FeedChecks(FeedClient client, MarketSettings market, DateOnly today)
{
    private const double LargestFactor = 100;

    /// <summary>The settings as they are stored. A feed that stays as it was is not held to today's limits again.</summary>
    public FeedSettings Admit(FeedSettings settings, FeedSettings before) => new(
        settings.Prices is null || settings.Prices == before.Prices ? settings.Prices : Admit(settings.Prices, before.Prices),
        settings.Sun is null || settings.Sun == before.Sun ? settings.Sun : Admit(settings.Sun));

    private static void Check(string field, PriceFormula formula)
    {
        Require.Between($"{field}.markup", formula.Markup, -ServerLimits.Magnitude, ServerLimits.Magnitude);
        Require.Between($"{field}.factor", formula.Factor, 0, LargestFactor);
        Require.That(formula.Vat is >= 0 and < 1, $"{field}.vat must be a fraction from 0 to below 1, such as 0.2 for 20%.");
    }

    private PriceFeed Admit(PriceFeed feed, PriceFeed? before)
    {
        Check("prices.import", feed.Import ?? new());
        Check("prices.export", feed.Export ?? new());
        Require.Between("prices.exchangeRate", feed.ExchangeRate ?? 1, 1 / ServerLimits.Magnitude, ServerLimits.Magnitude);
        Require.That(Schedule.TimeOfDay.Parse(feed.WaitUntil).Success, "prices.waitUntil must be a time such as 21:00.");
        feed = feed with { From = feed.From ?? today };
        Require.Between("The year of prices.from", feed.From.Value.Year, 1970, 2200);
        if (feed.Source == FeedSource.File)
        {
            return feed with { Area = null };
        }

        var service = FeedService.Of(feed.Source) as PriceService;
        Require.That(service is not null, "prices.source must be one of file, entsoe, energyCharts, awattar, nordPool, octopus.");
        Require.That(client.IsOn(feed.Source), FeedClient.SwitchedOff(service));
        var area = service.Area(feed.Area?.Trim() ?? "");
        Require.That(
            area is not null, $"prices.area must be one that {service.Name} has, such as {string.Join(", ", service.Areas)}.");
        Require.That(
            feed.From >= today.AddDays(-service.MostDaysBack) || feed.From == before?.From,
            $"prices.from may be at most {service.MostDaysBack} days ago with {service.Name}. Upload a file for earlier days.");
        var currency = service.CurrencyFor(market.Currency);
        Require.That(
            currency == market.Currency || feed.ExchangeRate is not null,
            $"{service.Name} gives prices in {currency}. Set prices.exchangeRate to what 1 {currency} is in {market.Currency}.");
        return feed with { Area = area };
    }

    private SunFeed Admit(SunFeed feed)
    {
        if (feed.Source == FeedSource.File)
        {
            return new(FeedSource.File);
        }

        Require.That(feed.Source == FeedSource.OpenMeteo, "sun.source must be one of file, openMeteo.");
        Require.That(client.IsOn(feed.Source), FeedClient.SwitchedOff(FeedService.Of(feed.Source)!));
        Require.That(
            feed is { Latitude: not null, Longitude: not null }, "sun needs the latitude and longitude of the community.");
        Require.Between("sun.latitude", feed.Latitude!.Value, -90, 90);
        Require.Between("sun.longitude", feed.Longitude!.Value, -180, 180);
        return feed;
    }
}
