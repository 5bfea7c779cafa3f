using ClockExchange.Series;
using ClockExchange.Series.Forecasts;

namespace ClockExchange.Server.Feeds.Services;

/// <summary>Open-Meteo's radiation on level ground. A key is for its paying customers, who have a host of their own.</summary>
internal sealed class OpenMeteo : FeedService
{
    /// <summary>As far back as a forecast looks.</summary>
    public const int DaysBack = Forecaster.Lag + Forecaster.Reach;

    /// <summary>Three days by UTC hold the whole of tomorrow in every zone.</summary>
    private const string DaysAhead = "3";
    private const string Radiation = "shortwave_radiation";

    public override FeedSource Source => FeedSource.OpenMeteo;

    public override string Name => "Open-Meteo";

    public override Quantity Quantity => Quantity.Energy;

    public override string KeyParameter => "apikey";

    /// <summary>The place is rounded to about a kilometre, which is finer than the weather models and names no house.</summary>
    public static FeedCall Call(SunFeed feed) => new(
        "v1/forecast",
        [
            ("latitude", Invariant($"{feed.Latitude:F2}")), ("longitude", Invariant($"{feed.Longitude:F2}")),
            ("hourly", Radiation),
            ("timezone", "GMT"), ("past_days", Invariant($"{DaysBack}")), ("forecast_days", DaysAhead),
        ],
        new() { Column = Radiation });

    public override string Address(FeedCall call, bool hasKey) =>
        hasKey ? "https://customer-api.open-meteo.com" : "https://api.open-meteo.com";
}
