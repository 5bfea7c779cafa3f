namespace ClockExchange.Prosumers.Paper;

/// <summary>
/// The parameters of an EV that sells flexibility. Lists have one value a slot; energy is in kWh, flexibility in kW.
/// </summary>
public sealed record FlexibleEvTerms
{
    public required double Capacity { get; init; }

    public required double Initial { get; init; }

    /// <summary>The kWh that a kW of flexibility moves when it is activated.</summary>
    public required double SlotHours { get; init; }

    /// <summary>The value of a kWh bought.</summary>
    public required double[] ChargeWorth { get; init; }

    /// <summary>The value given up with a kWh sold.</summary>
    public required double[] DischargeCost { get; init; }

    /// <summary>The weight of the squared energy volume.</summary>
    public required double[] Curvature { get; init; }

    /// <summary>The value given up with a kW of flexibility sold.</summary>
    public required double[] FlexibilityCost { get; init; }

    public required double[] FlexibilityCurvature { get; init; }

    /// <summary>The state of energy that it would like at the end of each slot.</summary>
    public required double[] Target { get; init; }

    /// <summary>The weight of the squared distance from <see cref="Target"/>.</summary>
    public required double[] Discomfort { get; init; }

    /// <summary>The energy volumes, if they are no longer open.</summary>
    public double[]? PinnedEnergy { get; init; }

    /// <summary>The flexibility volumes, none positive, if they are no longer open.</summary>
    public double[]? PinnedFlexibility { get; init; }
}
