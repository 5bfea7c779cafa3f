using System.Security.Cryptography;
using System.Text;
using ClockExchange.Series;
using ClockExchange.Server.Feeds.Services;
using ClockExchange.Server.Markets;
using ClockExchange.Server.Storage;
using NodaTime;

namespace ClockExchange.Server.Feeds;

/// <summary>Turns day-ahead prices into a market's tariffs of single dates.</summary>
internal sealed class PriceTerms(MarketSettings market, PriceFeed? feed)
{
    private const int Decimals = 9;
    private const int Hour = 60;

    public PriceFeed? Feed => feed;

    /// <summary>Changes with every setting that a tariff follows from.</summary>
    public string Hash { get; } = HashOf(StoredValues.Json(new object?[]
    {
        feed?.Source, feed?.Area, feed?.Import, feed?.Export ?? (object)market.Grid.Export, feed?.ExchangeRate,
        market.Currency, market.TimeZone, market.SlotMinutes,
    }));

    public static string HashOf(string text) => Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(text)), 0, 16);

    /// <summary>What one unit of a series' currency is in the market's.</summary>
    /// <exception cref="InputException">It is in another currency, and there is no rate.</exception>
    public double Rate(TimeSeries series) =>
        series.Unit.MayBeIn(market.Currency) ? 1 : feed?.ExchangeRate ?? throw new InputException(
        $"{series.Path}: the prices are in {series.Unit.Name}, but the market is in {market.Currency}. "
        + "Set the feed's exchangeRate.");

    /// <summary>The tariff of a date, or null unless the series together cover it.</summary>
    /// <exception cref="InputException">The prices cannot be those of this market.</exception>
    public PricedDay? Price(DateOnly date, IReadOnlyList<TimeSeries> pages, PriceOrigin origin)
    {
        if (!MarketDay.Exists(market, date))
        {
            return null;
        }

        // By the minute, since a slot may reach from one reply into the next.
        var day = MarketDay.Cut(date, market.TimeZone, slotMinutes: 1);
        var minutes = Merge(day, pages);
        if (origin == PriceOrigin.Fetched && LacksOnlyNextTradingDay(day, minutes))
        {
            Array.Fill(minutes, minutes[^(Hour + 1)], minutes.Length - Hour, Hour);
            origin = PriceOrigin.LastHourEstimated;
        }

        double[] dayAhead = [.. minutes.Chunk(market.SlotMinutes).Select(slot => slot.Average())];
        return Array.Exists(dayAhead, double.IsNaN) ? null : new(date, TariffOf(date, dayAhead, pages[0].Path), origin);
    }

    /// <summary>
    /// In Britain, Ireland and Portugal, a day's last hour is traded with the day after, and so published a day later.
    /// </summary>
    private static bool LacksOnlyNextTradingDay(DeliveryDay day, double[] minutes) =>
        day.End.InZone(PriceService.TradingZone).TimeOfDay == new LocalTime(1, 0)
        && Array.FindIndex(minutes, double.IsNaN) == minutes.Length - Hour;

    private static double[] Apply(PriceFormula formula, double[] dayAhead) => Array.ConvertAll(
        dayAhead, price => Math.Round(((formula.Factor * price) + formula.Markup) * (1 + formula.Vat), Decimals));

    private double[] Merge(DeliveryDay day, IReadOnlyList<TimeSeries> pages)
    {
        var minutes = new double[day.Slots];
        Array.Fill(minutes, double.NaN);
        foreach (var page in pages.Where(page => page.Start < day.End && page.End > day.Start))
        {
            var rate = Rate(page);
            foreach (var (minute, price) in page.Spread(day, keepsFilled: true).Index())
            {
                minutes[minute] = double.IsNaN(price) ? minutes[minute] : rate * price;
            }
        }

        return minutes;
    }

    private Tariff TariffOf(DateOnly date, double[] dayAhead, string source)
    {
        var import = Apply(feed?.Import ?? new(), dayAhead);
        var export = feed?.Export is { } formula
            ? Apply(formula, dayAhead)
            : new MarketDay(market, date).Spread(market.Grid.Export);
        if (!import.Concat(export).All(price => Math.Abs(price) <= ServerLimits.Magnitude))
        {
            throw new InputException(
                Invariant($"{source}: a price of {date:O} is past the limit of {ServerLimits.Magnitude} a kWh."));
        }

        // A grid that paid more than it charged would make buying from it and selling to it an endless gain.
        return new(import, [.. export.Zip(import, Math.Min)]);
    }
}
