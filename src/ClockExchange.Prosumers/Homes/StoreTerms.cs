using ClockExchange.Prosumers.Kernels;

namespace ClockExchange.Prosumers.Homes;

/// <summary>A state that follows s = Retention × s before + the slot's <see cref="StoreSlot.Change"/>.</summary>
public sealed record StoreTerms(double Initial, StoreSlot[] Slots)
{
    public double Retention { get; init; } = 1;

    /// <summary>The discomfort, in money, of each unit that the state lies below <see cref="Ideal"/> in a slot.</summary>
    public double Discomfort { get; init; }

    public double Ideal { get; init; }

    /// <summary>The cost of each kWh that it gives.</summary>
    public double Wear { get; init; }

    /// <summary>If false, it charges only in slots in which the meter does not import.</summary>
    public bool GridCharge { get; init; } = true;

    /// <summary>If false, it discharges only in slots in which the meter does not export.</summary>
    public bool GridDischarge { get; init; } = true;

    /// <inheritdoc cref="Generator.IsBehindInverter"/>
    public bool IsBehindInverter { get; init; }

    /// <summary>What the state after the last slot is worth to the days ahead; null if that is not counted.</summary>
    internal EndWorth? EndWorth { get; init; }

    /// <summary>Moves each limit that is out of reach to the nearest state within reach.</summary>
    public StoreTerms Soften()
    {
        var softened = new StoreSlot[Slots.Length];
        var states = new ReachableStates(Initial);
        for (var h = 0; h < Slots.Length; h++)
        {
            var slot = Slots[h];
            if (slot.Forgets)
            {
                // Were the slot before free to end in a higher state, this one would inherit the difference.
                softened[h - 1] = softened[h - 1] with { States = new(states.Highest, states.Highest) };
                slot = slot with { Drain = slot.Drain + states.Highest, Forgets = false };
            }

            states.Step(Retention, slot);
            softened[h] = slot with { States = states.KeepTo(slot.States) };
        }

        return this with { Slots = softened };
    }

    /// <summary>What its owner bears without paying anyone: the comfort forgone, and the wear.</summary>
    internal double Borne(double[] flows, double[] states)
    {
        var wear = Wear > 0 ? Wear * flows.Sum(flow => Math.Max(0, -flow)) : 0;
        return wear + (Discomfort > 0 ? Discomfort * states.Sum(state => Ideal - state) : 0);
    }

    /// <summary>The meter's flows that are allowed beside this flow of its own.</summary>
    internal Interval MeterRange(Interval range, double flow)
    {
        if (!GridCharge && flow > Rounding.Solver)
        {
            return range with { High = Math.Min(range.High, 0) };
        }

        return !GridDischarge && flow < -Rounding.Solver ? range with { Low = Math.Max(range.Low, 0) } : range;
    }
}

/// <summary>What a store can do in one slot.</summary>
/// <param name="Flows">The kWh that it can take through the meter; negative where it gives.</param>
/// <param name="Gain">What a kWh taken adds to the state.</param>
/// <param name="Loss">What a kWh given takes from the state; at least <paramref name="Gain"/>.</param>
/// <param name="Drain">What leaves the state without passing the meter.</param>
/// <param name="States">The limits at the end of the slot.</param>
/// <param name="Forgets">Whether the slot starts from 0, whatever single state the one before had to end in.</param>
/// <param name="LeastCharge">The least kWh that it takes, if it takes any.</param>
public readonly record struct StoreSlot(
    Interval Flows, double Gain, double Loss, double Drain, Interval States, bool Forgets = false, double LeastCharge = 0)
{
    /// <summary>Whether charging and discharging at once would waste energy, which a real store cannot do.</summary>
    public bool IsLossy => Flows.Low < 0 && Flows.High > 0 && Loss > Gain;

    public double Change(double flow) => (flow * (flow > 0 ? Gain : Loss)) - Drain;

    /// <summary>The flow within its limits that comes nearest to changing the state so.</summary>
    public double Flow(double change) => Flows.Clamp((change + Drain) / (change + Drain > 0 ? Gain : Loss));

    /// <summary>The same slot, taking no more than so many kWh.</summary>
    internal StoreSlot TakingAtMost(double most) =>
        this with { Flows = Flows.Within(Flows.Low, most >= LeastCharge ? most : 0) };
}
