namespace ClockExchange.Prosumers.Homes;

/// <summary>How a household runs its day.</summary>
/// <param name="Meter">The net kWh through the meter in each slot.</param>
/// <param name="SupplierCost">What it pays its own supplier: for the flows that the market does not cover, and all charges.</param>
/// <param name="Discomfort">What it bears without paying anyone: the comfort that it forgoes, and the wear of batteries.</param>
/// <param name="Devices">One schedule for each device, in their order.</param>
public sealed record HouseholdPlan(
    double[] Meter, double SupplierCost, double Discomfort, ImmutableArray<DeviceSchedule> Devices)
{
    /// <summary>What it expects the days ahead to cost after this plan, up to an amount that is the same for all its plans.</summary>
    public double CostAhead { get; init; }

    /// <inheritdoc cref="HouseholdTerms.PeakAfter"/>
    public double? Peak { get; init; }

    /// <summary>
    /// What the plan alone costs, if it is to leave the days ahead as well provided for as the plan that is run. Counted so, the
    /// days of a run add up to what the whole run would cost alone.
    /// </summary>
    public double CostBeside(HouseholdPlan run) => SupplierCost + (CostAhead - run.CostAhead);
}

/// <summary>How one device runs.</summary>
/// <param name="Device">The device.</param>
/// <param name="Flows">The kWh that it takes in each slot; negative where it gives.</param>
/// <param name="States">For a <see cref="StatefulDevice"/>, the planner's state at the end of each slot.</param>
public sealed record DeviceSchedule(HomeDevice Device, double[] Flows, double[]? States = null)
{
    /// <summary>Its state at the end of each slot, as its owner names and counts it; null if it has none.</summary>
    public StateSeries? State => Device is StatefulDevice { Scale: var scale } && States is { } states
        ? new(scale.Name, scale.Unit, Array.ConvertAll(states, scale.Convert))
        : null;

    /// <summary>What the next day starts from, as its owner counts it; null if nothing is carried over.</summary>
    public double? Carried
    {
        get => field ?? State?.Values[^1];
        init;
    }
}

/// <summary>A device's state at the end of each slot.</summary>
public sealed record StateSeries(string Name, string Unit, double[] Values);
