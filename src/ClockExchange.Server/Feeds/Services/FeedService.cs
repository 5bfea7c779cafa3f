using System.Net;
using ClockExchange.Series;
using NodaTime;

namespace ClockExchange.Server.Feeds.Services;

/// <summary>One request to a service, and how its reply is read.</summary>
/// <param name="Path">What follows the service's address.</param>
/// <param name="Query">Its parameters, without the key.</param>
/// <param name="Options">Choose the series in the reply.</param>
/// <param name="Area">The area, for a service that has a host for each.</param>
internal sealed record FeedCall(string Path, (string Name, string Value)[] Query, SeriesOptions Options, string? Area = null);

/// <summary>A service on the web that publishes a series.</summary>
internal abstract class FeedService
{
    public static IReadOnlyList<FeedService> All { get; } =
        [new Entsoe(), new EnergyCharts(), new Awattar(), new NordPool(), new Octopus(), new OpenMeteo()];

    public abstract FeedSource Source { get; }

    public abstract string Name { get; }

    public abstract Quantity Quantity { get; }

    /// <summary>Its usual areas, or examples of them.</summary>
    public virtual string[] Areas => [];

    /// <summary>The parameter that takes its key, if it has keys.</summary>
    public virtual string? KeyParameter => null;

    public virtual bool NeedsKey => false;

    public static FeedService? Of(FeedSource? source) => All.FirstOrDefault(service => service.Source == source);

    /// <summary>Where it is, unless whoever runs the server names another address.</summary>
    public abstract string Address(FeedCall call, bool hasKey);

    /// <summary>Whether a status is its way to say that the values are not published yet.</summary>
    public virtual bool MeansNotYet(HttpStatusCode status) => status == HttpStatusCode.NoContent;

    /// <summary>Whether the values of a reply will not change.</summary>
    public virtual bool IsFinal(TimeSeries series) => true;
}

/// <summary>A service that publishes day-ahead prices without VAT.</summary>
internal abstract class PriceService : FeedService
{
    /// <summary>Europe's day-ahead auction trades the days of this zone, also for countries that keep another.</summary>
    public static DateTimeZone TradingZone { get; } = DateTimeZoneProviders.Tzdb["Europe/Brussels"];

    public override Quantity Quantity => Quantity.Price;

    /// <summary>From when tomorrow's prices are asked for, in the <see cref="TradingZone"/>.</summary>
    public virtual LocalTime PublishedAt => new(13, 0);

    /// <summary>How many days back it gives prices.</summary>
    public virtual int MostDaysBack => 366;

    /// <summary>The currency in which it is asked for a market's prices.</summary>
    public virtual string CurrencyFor(string marketCurrency) => "EUR";

    /// <summary>An area as the service spells it, or null if it cannot be one of its own.</summary>
    public virtual string? Area(string text) => Array.Find(Areas, area => area.Equals(text, StringComparison.OrdinalIgnoreCase));

    /// <summary>The requests that cover a time of at most three months.</summary>
    public abstract IEnumerable<FeedCall> Calls(string area, string currency, Interval time);

    protected static string Utc(Instant time, string pattern = "uuuu-MM-dd'T'HH:mm'Z'") =>
        time.ToString(pattern, System.Globalization.CultureInfo.InvariantCulture);
}
