namespace ClockExchange.Prosumers.Paper;

/// <summary>The parameters of a battery, heat pump or EV. Lists have one value a slot, and energy is in kWh.</summary>
public sealed record StorageTerms
{
    public required double Initial { get; init; }

    /// <summary>The least state at the end of each slot.</summary>
    public required double[] Floor { get; init; }

    public required double[] Ceiling { get; init; }

    /// <summary>The least volume of a slot in which it is plugged in; negative if it can discharge.</summary>
    public required double LeastFlow { get; init; }

    public required double MostFlow { get; init; }

    public required bool[] PluggedIn { get; init; }

    /// <summary>The share kept on charging, and again on discharging.</summary>
    public required double Efficiency { get; init; }

    /// <summary>What leaves the store in each slot without being sold: heat lost, or distance driven.</summary>
    public required double[] Drain { get; init; }

    /// <summary>The value of a kWh bought.</summary>
    public required double[] ChargeWorth { get; init; }

    /// <summary>The value given up with a kWh sold.</summary>
    public required double[] DischargeCost { get; init; }

    /// <summary>The cost of a kWh through the meter, either way.</summary>
    public required double[] Wear { get; init; }

    public required double Target { get; init; }

    /// <summary>The weight of the squared distance from <see cref="Target"/>, in every slot.</summary>
    public required double Discomfort { get; init; }
}
