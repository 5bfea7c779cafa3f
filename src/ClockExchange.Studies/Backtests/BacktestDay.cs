using ClockExchange.Series;

namespace ClockExchange.Studies.Backtests;

/// <summary>What the members pay together in the four ways that a backtest compares.</summary>
/// <param name="Auction">With the exchange: to the community and to their suppliers.</param>
/// <param name="Alone">With no community.</param>
/// <param name="Sharing">Behaving as alone, with energy shared afterwards.</param>
/// <param name="Hindsight">With the exchange and perfect knowledge; null if that was not run.</param>
public readonly record struct BacktestCosts(double Auction, double Alone, double Sharing, double? Hindsight = null);

/// <summary>What is kept of one day of a backtest.</summary>
/// <param name="Day">The day.</param>
public sealed record BacktestDay(DeliveryDay Day)
{
    public BacktestCosts Costs { get; init; }

    /// <summary>The clearing price of each product; empty if nobody bid.</summary>
    public required ImmutableArray<double> Prices { get; init; }

    /// <summary>The price of a shared kWh in each slot.</summary>
    public required double[] SharedPrices { get; init; }

    /// <summary>The grid's prices of energy in each slot.</summary>
    public required PriceBand[] Bands { get; init; }

    /// <summary>The rounds of its auction; 0 if nobody bid.</summary>
    public required int Rounds { get; init; }

    /// <summary>The kWh shared by the key.</summary>
    public required double Shared { get; init; }

    /// <summary>The sum of the members' awards in each slot.</summary>
    public required double[] Awarded { get; init; }

    /// <summary>The sum of their meters in each slot.</summary>
    public required double[] Metered { get; init; }

    /// <summary>The same with no community.</summary>
    public double[] MeteredAlone { get; init; } = [];

    /// <summary>What the meters do to the network; null without one.</summary>
    public BacktestOverloads? Overloads { get; init; }

    /// <summary>Each member's net kWh in each slot, by name; empty unless the settings keep meters.</summary>
    public required IReadOnlyDictionary<string, double[]> Meters { get; init; }
}
