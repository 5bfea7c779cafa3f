using ClockExchange.Prosumers.Kernels;
using ClockExchange.Solvers;

namespace ClockExchange.Prosumers.Homes;

/// <summary>
/// A household's stateful device, with limits that it can keep. It knows its states, its corridor and its model.
/// </summary>
internal sealed class Store
{
    private readonly StoreTerms terms;

    /// <summary>The kernel knows no leak, so it works on the state times this, which undoes the leak up to each slot.</summary>
    private readonly double[] scale;

    /// <summary>The comfort, until the day ends, of one more unit of the kernel's state from each slot on.</summary>
    private readonly double[] comfort;

    public Store(StoreTerms terms)
    {
        this.terms = terms;
        (scale, comfort) = (new double[Slots.Length], new double[Slots.Length]);
        for (var h = Slots.Length - 1; h >= 0; h--)
        {
            scale[h] = terms.Retention == 1 ? 1 : Math.Pow(terms.Retention, -(h + 1));
            comfort[h] = (terms.Discomfort / scale[h]) + (h + 1 < Slots.Length ? comfort[h + 1] : 0);
        }

        Corridor = CorridorWith(Array.ConvertAll(Slots, slot => slot.Flows));
        IsLossy = Array.Exists(Slots, slot => slot.IsLossy);
    }

    public StoreSlot[] Slots => terms.Slots;

    public double Initial => terms.Initial;

    /// <summary>The kernel's states that some feasible schedule passes through.</summary>
    public Interval[] Corridor { get; }

    public bool IsLossy { get; }

    /// <exception cref="NoScheduleException">With these flows the store cannot keep its limits.</exception>
    public Interval[] CorridorWith(Interval[] flows) => Kernels.Corridor.Find(
        Initial,
        [.. Slots.Select((slot, h) => scale[h] * slot.States.Low)],
        [.. Slots.Select((slot, h) => scale[h] * slot.States.High)],
        [.. flows.Select((flow, h) => new Interval(Change(flow.Low, h), Change(flow.High, h)))]);

    /// <summary>The change of the kernel's state.</summary>
    public double Change(double flow, int slot) => scale[slot] * Slots[slot].Change(flow);

    public double Flow(double change, int slot) => Slots[slot].Flow(change / scale[slot]);

    public double Comfort(double change, int slot) => comfort[slot] * change;

    /// <summary>The least and the most flow of a slot over all feasible schedules.</summary>
    public Interval PossibleFlows(int slot)
    {
        var before = slot == 0 ? new(Initial, Initial) : Corridor[slot - 1];
        return new(Flow(Corridor[slot].Low - before.High, slot), Flow(Corridor[slot].High - before.Low, slot));
    }

    /// <summary>The flows of a feasible schedule that acts only when it must.</summary>
    public double[] LaziestFlows()
    {
        var (flows, state) = (new double[Slots.Length], Initial);
        for (var h = 0; h < flows.Length; h++)
        {
            var next = Corridor[h].Clamp(state + Change(0, h));
            (flows[h], state) = (Flow(next - state, h), next);
        }

        return flows;
    }

    public double[] States(double[] flows)
    {
        var (states, state) = (new double[flows.Length], Initial);
        for (var h = 0; h < flows.Length; h++)
        {
            states[h] = state = (terms.Retention * state) + Slots[h].Change(flows[h]);
        }

        return states;
    }

    public double Discomfort(double[] flows) =>
        terms.Discomfort > 0 ? terms.Discomfort * States(flows).Sum(state => terms.Ideal - state) : 0;

    /// <summary>Adds the store and its discomfort to a model, and returns what it takes and gives in each slot.</summary>
    /// <param name="model">The model.</param>
    /// <param name="oneWay">Whether binaries forbid charging and discharging at once.</param>
    public (Linear Charge, Linear Discharge)[] AddTo(Model model, bool oneWay)
    {
        var flows = new (Linear, Linear)[Slots.Length];
        Linear before = Initial;
        foreach (var (h, slot) in Slots.Index())
        {
            var charge = slot.Flows.High > 0 ? model.Continuous(0, slot.Flows.High) : 0;
            var discharge = slot.Flows.Low < 0 ? model.Continuous(0, -slot.Flows.Low) : 0;
            if (oneWay && slot.IsLossy)
            {
                model.OnlyOne(charge, slot.Flows.High, discharge, -slot.Flows.Low);
            }

            var state = model.Continuous(slot.States.Low, slot.States.High);
            model.Equal(state, (terms.Retention * before) + (slot.Gain * charge) - (slot.Loss * discharge) - slot.Drain);
            model.Gain(terms.Discomfort * (state - terms.Ideal));
            (flows[h], before) = ((charge, discharge), state);
        }

        return flows;
    }
}
