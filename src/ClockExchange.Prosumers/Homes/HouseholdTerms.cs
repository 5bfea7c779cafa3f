namespace ClockExchange.Prosumers.Homes;

/// <summary>One household on one day.</summary>
/// <param name="Products">All of the market's products. The first are energy, one a slot; a household trades no others.</param>
/// <param name="SlotHours">The length of a slot.</param>
/// <param name="Tariff">For each slot, what its own supplier pays for a kWh exported, and charges for one imported.</param>
/// <param name="Devices">What is behind the meter.</param>
public sealed record HouseholdTerms(
    ImmutableArray<Product> Products, double SlotHours, ImmutableArray<PriceBand> Tariff, ImmutableArray<HomeDevice> Devices)
{
    /// <summary>The most kW that the connection takes in.</summary>
    public double ImportLimit { get; init; } = double.PositiveInfinity;

    /// <summary>The most kW that the connection gives out.</summary>
    public double ExportLimit { get; init; } = double.PositiveInfinity;

    /// <summary>If false, its loads are a meter's imports and its generators the exports, which bills keep apart.</summary>
    public bool IsNetted { get; init; } = true;

    /// <summary>Whether a series had no history to be forecast from, and stands as zeros. Such a home bids nothing.</summary>
    public bool LacksForecast { get; init; }

    public int Slots => Tariff.Length;
}
