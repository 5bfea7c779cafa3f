namespace ClockExchange.Server.Storage;

/// <summary>What is fetched. Past prices go by themselves, so that a gap in the service's past never holds up tomorrow.</summary>
public enum FeedKind
{
    Prices,
    PastPrices,
    Sun,
}

public sealed class FeedRow
{
    public Guid Market { get; init; }

    /// <summary><see cref="FeedSettings"/> as JSON.</summary>
    public required string Settings { get; init; }
}

/// <summary>When one of a market's feeds is next looked at, and how its last attempts went.</summary>
public sealed class FeedJobRow
{
    public Guid Market { get; init; }

    public FeedKind Kind { get; init; }

    public long NextAttempt { get; init; }

    public long? LastSuccess { get; init; }

    public int Failures { get; init; }

    public string? Problem { get; init; }
}

/// <summary>Says where the grid's tariff of a date came from, for as long as nobody has set another.</summary>
public sealed class PriceDayRow
{
    public Guid Market { get; init; }

    public DateOnly Day { get; init; }

    public PriceOrigin Origin { get; init; }

    /// <summary>A hash of the tariff as it was stored.</summary>
    public required string Tariff { get; init; }

    /// <summary>A hash of the settings by which it was worked out.</summary>
    public required string Terms { get; init; }
}

public sealed class SunDayRow
{
    public Guid Market { get; init; }

    public DateOnly Day { get; init; }

    /// <summary>The kWh on a square metre in each slot, as JSON.</summary>
    public required string Radiation { get; init; }
}
