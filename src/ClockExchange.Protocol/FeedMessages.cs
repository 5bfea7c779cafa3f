namespace ClockExchange.Protocol;

/// <summary>Where prices or sunshine come from. With file, nothing is fetched, and the operator uploads them.</summary>
public enum FeedSource
{
    File,
    Entsoe,
    EnergyCharts,
    Awattar,
    NordPool,
    Octopus,
    OpenMeteo,
}

/// <summary>A source, and whether this server may ask it.</summary>
/// <param name="Source">The source.</param>
/// <param name="Name">What people call it.</param>
/// <param name="IsOn">Whether whoever runs the server has switched it on.</param>
/// <param name="Areas">Its usual areas, or examples of them.</param>
public sealed record FeedSourceInfo(FeedSource Source, string Name, bool IsOn, string[] Areas);

/// <summary>A market's feeds. One that is left out is off.</summary>
public sealed record FeedSettings(PriceFeed? Prices = null, SunFeed? Sun = null);

/// <summary>Day-ahead prices, which become the grid's prices of each date.</summary>
/// <param name="Source">Where they come from.</param>
/// <param name="Area">The bidding zone, such as AT or SE3. For Octopus it is the tariff's code.</param>
/// <param name="Import">How the import price follows from the day-ahead price. By default they are the same.</param>
/// <param name="Export">The same for the export price. By default the market's standing one is kept.</param>
/// <param name="ExchangeRate">What one unit of the source's currency is in the market's, if they differ.</param>
/// <param name="From">The first day to which these settings apply. By default it is today.</param>
/// <param name="WaitUntil">The local time, as HH:mm, until which the daily auction waits for late prices.</param>
public sealed record PriceFeed(
    FeedSource Source,
    string? Area = null,
    PriceFormula? Import = null,
    PriceFormula? Export = null,
    double? ExchangeRate = null,
    DateOnly? From = null,
    string WaitUntil = "21:00");

/// <summary>A price per kWh is (factor × day-ahead price + markup) × (1 + vat).</summary>
/// <param name="Markup">Money per kWh before VAT, such as 0.12. It may be below 0.</param>
/// <param name="Vat">A rate such as 0.2.</param>
/// <param name="Factor">With 0 the price is fixed.</param>
public sealed record PriceFormula(double Markup = 0, double Vat = 0, double Factor = 1);

/// <summary>The radiation at the community's place, from which its roofs are forecast.</summary>
public sealed record SunFeed(FeedSource Source, double? Latitude = null, double? Longitude = null);

/// <summary>A market's feeds, and how they are doing.</summary>
/// <param name="Settings">As they were set.</param>
/// <param name="Prices">The attempts to fetch prices, if a service is asked for them.</param>
/// <param name="Sun">The same for the radiation.</param>
/// <param name="Days">The last week, today and tomorrow.</param>
public sealed record FeedStatus(FeedSettings Settings, FeedHealth? Prices, FeedHealth? Sun, FeedDay[] Days);

/// <summary>The attempts to fetch one feed.</summary>
/// <param name="NextAttempt">When it is next looked at.</param>
/// <param name="LastSuccess">When it last gave all that was asked.</param>
/// <param name="Failures">How many attempts have failed since.</param>
/// <param name="Problem">Why the last one did.</param>
public sealed record FeedHealth(
    DateTimeOffset NextAttempt, DateTimeOffset? LastSuccess = null, int Failures = 0, string? Problem = null);

/// <summary>What has arrived for one day.</summary>
/// <param name="Day">The day.</param>
/// <param name="Prices">Where the grid's prices for it come from.</param>
/// <param name="HasSun">Whether its radiation is known.</param>
/// <param name="AuctionedOnStandingPrices">Whether its auction began before it had prices of its own.</param>
public sealed record FeedDay(DateOnly Day, PriceOrigin Prices, bool HasSun, bool AuctionedOnStandingPrices);

/// <summary>
/// A day has the market's standing prices; fetched ones; fetched ones of which the last hour is not yet published and repeats
/// the price before; those of an uploaded file; or prices that were set for that date through the API.
/// </summary>
public enum PriceOrigin
{
    Standing,
    Fetched,
    LastHourEstimated,
    Uploaded,
    SetByHand,
}

/// <summary>What a file of prices or radiation holds.</summary>
/// <param name="Stored">False in a preview.</param>
/// <param name="Days">Its whole days. Others are not used.</param>
/// <param name="Warnings">Doubts about it.</param>
public sealed record FeedFileReport(bool Stored, FeedFileDay[] Days, string[] Warnings);

/// <summary>
/// One day of a file: the mean import and export price per kWh after markup and VAT, or the kWh on a square metre.
/// </summary>
public sealed record FeedFileDay(DateOnly Day, double? Import = null, double? Export = null, double? Radiation = null);

/// <summary>The kWh on a square metre in each slot of a day, and what each roof is expected to export.</summary>
public sealed record SunForecast(DateOnly Day, double[] Radiation, RoofForecast[] Roofs);

/// <summary>The kWh that a member is expected to export in each slot.</summary>
public sealed record RoofForecast(Guid Member, string Name, double[] Export);
