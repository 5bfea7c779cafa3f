using ClockExchange.Series;
using NodaTime;

namespace ClockExchange.Server.Feeds.Services;

/// <summary>Nord Pool's data portal, which answers for one trading day at a time.</summary>
internal sealed class NordPool : PriceService
{
    public override FeedSource Source => FeedSource.NordPool;

    public override string Name => "Nord Pool";

    public override string[] Areas =>
    [
        "AT", "BE", "DK1", "DK2", "EE", "FI", "FR", "GER", "LT", "LV", "NL", "NO1", "NO2", "NO3", "NO4", "NO5", "PL",
        "SE1", "SE2", "SE3", "SE4",
    ];

    /// <summary>It refuses days that are more than two months old.</summary>
    public override int MostDaysBack => 56;

    public override string Address(FeedCall call, bool hasKey) => "https://dataportal-api.nordpoolgroup.com";

    public override bool IsFinal(TimeSeries series) =>
        !series.Warnings.Any(warning => warning.Contains("preliminary", StringComparison.Ordinal));

    public override string CurrencyFor(string marketCurrency) =>
        marketCurrency is "DKK" or "NOK" or "PLN" or "SEK" ? marketCurrency : "EUR";

    public override IEnumerable<FeedCall> Calls(string area, string currency, Interval time) =>
        from day in new DateInterval(time.Start.InZone(TradingZone).Date, (time.End - Duration.Epsilon).InZone(TradingZone).Date)
        select new FeedCall(
            "api/DayAheadPrices",
            [("date", Invariant($"{day:uuuu-MM-dd}")), ("market", "DayAhead"), ("deliveryArea", area), ("currency", currency)],
            new() { Column = area });
}
