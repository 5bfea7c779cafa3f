using ClockExchange.Series;
using ClockExchange.Server.Markets;
using NodaTime;

namespace ClockExchange.Server.Feeds;

/// <summary>An uploaded file of prices or radiation, and the options of clockx series by which it is read.</summary>
internal sealed record FeedFile(string Name, ReadOnlyMemory<byte> Bytes, SeriesOptions Options, bool IsPreview);

/// <summary>Takes the whole days of a file in place of a service's.</summary>
internal sealed class FeedFiles(FeedStore feeds, PriceStore prices)
{
    private const int MostDays = 1100;

    /// <summary>No day-ahead market has had a day's mean near this many euros, pounds, francs or dollars a kWh.</summary>
    private const double DearestDay = 2;

    private static readonly SeriesLimits Limits = new()
    {
        Bytes = ServerLimits.FeedFileBytes,
        UnzippedBytes = 4 * ServerLimits.FeedFileBytes,
        Cells = 10_000_000,
        Intervals = 1_000_000,
    };

    public async Task<FeedFileReport> TakePrices(MarketInfo market, FeedFile file)
    {
        var series = Read(market, file, Quantity.Price);
        var covered = DaysOf(series, market.Settings);
        var terms = new PriceTerms(market.Settings, (await feeds.Settings(market.Id)).Prices);
        List<PricedDay> days =
            [.. covered.Days.Select(day => terms.Price(day, [series], PriceOrigin.Uploaded)).OfType<PricedDay>()];
        List<string> warnings = [.. Warnings(series, covered, days.ConvertAll(each => each.Day))];
        warnings.AddRange(Doubts(market.Settings, terms.Feed, series, days, await prices.IssuedMonths(market.Id)));
        await prices.Put(market.Id, terms, file.IsPreview ? [] : days);
        return new(
            !file.IsPreview,
            [.. days.Select(each => new FeedFileDay(each.Day, each.Tariff.Import.Average(), each.Tariff.Export.Average()))],
            [.. warnings]);
    }

    public async Task<FeedFileReport> TakeRadiation(MarketInfo market, FeedFile file)
    {
        var series = Read(market, file, Quantity.Energy);
        var covered = DaysOf(series, market.Settings);
        var days = SunDays.Of(series, market.Settings, covered);
        string[] warnings = [.. Warnings(series, covered, [.. days.Keys])];
        await feeds.PutRadiation(market.Id, (await feeds.Settings(market.Id)).Sun, file.IsPreview ? [] : days);
        return new(!file.IsPreview, [.. days.Select(each => new FeedFileDay(each.Key, Radiation: each.Value.Sum()))], warnings);
    }

    private static TimeSeries Read(MarketInfo market, FeedFile file, Quantity quantity) => SeriesReader.Read(
        file.Name, file.Bytes, file.Options with { TimeZone = DateTimeZoneProviders.Tzdb[market.Settings.TimeZone] }, quantity,
        Limits);

    private static DayRange DaysOf(TimeSeries series, MarketSettings market)
    {
        DateOnly DayOf(Instant time) => Schedule.Today(market, time.ToDateTimeOffset());

        var days = new DayRange(DayOf(series.Start), DayOf(series.End - Duration.FromSeconds(1)));
        return days.Last.DayNumber - days.First.DayNumber < MostDays && days is { First.Year: >= 1970, Last.Year: <= 2200 }
            ? days
            : throw new InputException(Invariant(
                $"{series.Path}: it runs from {days.First:O} to {days.Last:O}. The limit is {MostDays} days, in 1970 to 2200."));
    }

    private static IEnumerable<string> Warnings(TimeSeries series, DayRange covered, List<DateOnly> whole)
    {
        if (whole is [])
        {
            throw new InputException($"{series.Path}: {series.Name} covers no whole day of the market.");
        }

        return covered.Days.Except(whole).ToList() is [var first, ..] partial
            ? series.Warnings.Append(
                Invariant($"Days that the file does not cover whole are left out: {partial.Count}, from {first:O}."))
            : series.Warnings;
    }

    private static IEnumerable<string> Doubts(
        MarketSettings market, PriceFeed? feed, TimeSeries series, List<PricedDay> days, HashSet<DateOnly> issued)
    {
        if (feed?.Import is null)
        {
            yield return "No markup and no VAT are set, so the file's prices are the import prices as they are.";
        }

        if (feed?.Import?.Vat > 0 && series.Name.Contains("inc_vat", StringComparison.Ordinal))
        {
            yield return $"{series.Name} includes VAT, which is now added again. Choose the column without it.";
        }

        if (market.Currency is "EUR" or "GBP" or "CHF" or "USD" && days.Exists(each => each.Tariff.Import.Average() > DearestDay))
        {
            yield return Invariant(
                $"A kWh costs more than {DearestDay} {market.Currency} on some days. Check the unit and the markup.");
        }

        if (days.Exists(each => issued.Contains(DayRange.MonthOf(each.Day).First)))
        {
            yield return "Some of the days have been billed. "
                + "What their new prices change appears as a correction on the next statement.";
        }
    }
}
