namespace ClockExchange.Agent.Evcc;

/// <summary>A schedule from evcc's optimiser, in kWh a slot.</summary>
/// <param name="Meter">The net flow through the meter.</param>
/// <param name="Batteries">What each battery takes; negative where it gives.</param>
internal sealed record EvccPlan(double[] Meter, double[][] Batteries)
{
    /// <summary>The weighted mean of plans.</summary>
    public static EvccPlan Mix(IReadOnlyList<(EvccPlan Plan, double Weight)> shares)
    {
        double[] Mean(Func<EvccPlan, double[]> flows) =>
            [.. flows(shares[0].Plan).Select((_, slot) => shares.Sum(share => share.Weight * flows(share.Plan)[slot]))];

        var batteries = shares[0].Plan.Batteries.Select((_, battery) => Mean(plan => plan.Batteries[battery]));
        return new(Mean(plan => plan.Meter), [.. batteries]);
    }
}

/// <summary>What a kWh through the meter costs and earns in each slot.</summary>
internal sealed record MeterPrices(double[] Buying, double[] Selling)
{
    public bool HasNegative => Buying.Min() < 0 || Selling.Min() < 0;

    public MeterPrices WithoutNegative() => new(AtLeastZero(Buying), AtLeastZero(Selling));

    public double Cost(IEnumerable<double> flows) =>
        flows.Select((flow, slot) => flow * (flow > 0 ? Buying[slot] : Selling[slot])).Sum();

    private static double[] AtLeastZero(double[] prices) => Array.ConvertAll(prices, price => Math.Max(0, price));
}
