using ClockExchange.Prosumers.Kernels;

namespace ClockExchange.Prosumers.Homes;

/// <summary>A state that follows s = Retention × s before + the slot's <see cref="StoreSlot.Change"/>.</summary>
public sealed record StoreTerms(double Initial, StoreSlot[] Slots)
{
    public double Retention { get; init; } = 1;

    /// <summary>The discomfort, in money, of each unit that the state lies below <see cref="Ideal"/> in a slot.</summary>
    public double Discomfort { get; init; }

    public double Ideal { get; init; }

    /// <summary>Moves each limit that is out of reach to the nearest state within reach.</summary>
    public StoreTerms Soften()
    {
        var (softened, states) = (new StoreSlot[Slots.Length], new Interval(Initial, Initial));
        for (var h = 0; h < Slots.Length; h++)
        {
            var slot = Slots[h].Forgets ? Slots[h] with { Drain = Slots[h].Drain + states.High, Forgets = false } : Slots[h];
            var reach = new Interval(
                (Retention * states.Low) + slot.Change(slot.Flows.Low), (Retention * states.High) + slot.Change(slot.Flows.High));
            softened[h] =
                slot with { States = new(Math.Min(slot.States.Low, reach.High), Math.Max(slot.States.High, reach.Low)) };
            states = reach.Within(slot.States.Low, slot.States.High);
        }

        return this with { Slots = softened };
    }
}

/// <summary>What a store can do in one slot.</summary>
/// <param name="Flows">The kWh that it can take through the meter; negative where it gives.</param>
/// <param name="Gain">What a kWh taken adds to the state.</param>
/// <param name="Loss">What a kWh given takes from the state; at least <paramref name="Gain"/>.</param>
/// <param name="Drain">What leaves the state without passing the meter.</param>
/// <param name="States">The limits at the end of the slot.</param>
/// <param name="Forgets">Whether the slot starts from 0, whatever single state the one before had to end in.</param>
public readonly record struct StoreSlot(
    Interval Flows, double Gain, double Loss, double Drain, Interval States, bool Forgets = false)
{
    /// <summary>Whether charging and discharging at once would waste energy, which a real store cannot do.</summary>
    public bool IsLossy => Flows.Low < 0 && Flows.High > 0 && Loss > Gain;

    public double Change(double flow) => (flow * (flow > 0 ? Gain : Loss)) - Drain;

    /// <summary>The possible flow that comes nearest to changing the state so.</summary>
    public double Flow(double change) => Flows.Clamp((change + Drain) / (change + Drain > 0 ? Gain : Loss));
}
