namespace ClockExchange.Prosumers.Homes;

/// <summary>A home battery, whose state is its charge in kWh.</summary>
/// <param name="Name">Its name in schedules and warnings.</param>
/// <param name="Capacity">The greatest charge.</param>
/// <param name="Power">The kW at the meter.</param>
/// <param name="Efficiency">The share kept on charging, and again on discharging.</param>
/// <param name="Initial">The charge before the first slot.</param>
/// <param name="Final">The least charge after the last slot.</param>
/// <param name="Floor">The least charge at any time. A battery that starts below it recovers as fast as it can.</param>
public sealed record Battery(
    string Name, double Capacity, double Power, double Efficiency, double Initial, double Final,
    double Floor = 0) : StatefulDevice(Name)
{
    /// <summary>The kW that it gives, where that is not <see cref="Power"/>.</summary>
    public double? DischargePower { get; init; }

    /// <inheritdoc cref="StoreTerms.Wear"/>
    public double Wear { get; init; }

    /// <inheritdoc cref="StoreTerms.GridCharge"/>
    public bool GridCharge { get; init; } = true;

    /// <inheritdoc cref="StoreTerms.GridDischarge"/>
    public bool GridDischarge { get; init; } = true;

    /// <summary>The slots before the last after which <see cref="Final"/> holds too.</summary>
    public ImmutableArray<int> FinalSlots { get; init; } = [];

    public override StateScale Scale { get; } = new("charge", "kWh");

    public override Urgency Urgency => Urgency.Storage;

    public override bool ServesItsHome => true;

    public override double Reserve => Capacity - Floor;

    public override double PowerAtNight(double slotHours) => 0;

    public override StoreTerms Terms(int slots, double slotHours)
    {
        var flows = new Kernels.Interval(-(DischargePower ?? Power) * slotHours, Power * slotHours);
        var terms = new StoreSlot[slots];
        Array.Fill(terms, new(flows, Efficiency, 1 / Efficiency, Drain: 0, new(Floor, Capacity)));
        foreach (var h in FinalSlots.Add(slots - 1))
        {
            terms[h] = terms[h] with { States = new(Math.Max(Floor, Final), Capacity) };
        }

        return new(Initial, terms)
        {
            Wear = Wear,
            GridCharge = GridCharge,
            GridDischarge = GridDischarge,
            IsBehindInverter = true,
        };
    }

    public override IEnumerable<string> Explain(double[] shortfalls, double[] excesses)
    {
        if (Initial < Floor - Rounding.Solver)
        {
            yield return Invariant(
                $"starts at {Initial:0.###} kWh, below its floor of {Floor:0.###} kWh, and charges until it recovers");
        }

        if (shortfalls[^1] > 0)
        {
            yield return Invariant(
                $"ends {shortfalls[^1]:0.###} kWh short of its final charge of {Math.Max(Floor, Final):0.###} kWh");
        }
    }
}
