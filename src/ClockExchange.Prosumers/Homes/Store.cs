using ClockExchange.Prosumers.Kernels;

namespace ClockExchange.Prosumers.Homes;

/// <summary>A household's stateful device, with limits that it can keep. It knows its states, its costs and its corridor.</summary>
internal sealed class Store
{
    /// <summary>The kernel knows no leak, so it works on the state times this, which undoes the leak up to each slot.</summary>
    private readonly double[] scale;

    /// <summary>The comfort, until the last slot, of one more unit of the kernel's state from each slot on.</summary>
    private readonly double[] comfort;

    private readonly double[] floor;
    private readonly double[] ceiling;

    public Store(StoreTerms terms)
    {
        Slots = SharedLists.Share(terms.Slots);
        Terms = terms with { Slots = Slots };
        scale = new double[Slots.Length];
        comfort = new double[Slots.Length];
        floor = new double[Slots.Length];
        ceiling = new double[Slots.Length];
        for (var h = Slots.Length - 1; h >= 0; h--)
        {
            scale[h] = terms.Retention == 1 ? 1 : Math.Pow(terms.Retention, -(h + 1));
            comfort[h] = (terms.Discomfort / scale[h]) + (h + 1 < Slots.Length ? comfort[h + 1] : 0);
            floor[h] = scale[h] * Slots[h].States.Low;
            ceiling[h] = scale[h] * Slots[h].States.High;
        }

        scale = SharedLists.Share(scale);
        comfort = SharedLists.Share(comfort);
        floor = SharedLists.Share(floor);
        ceiling = SharedLists.Share(ceiling);
        var changes = Changes(Array.ConvertAll(Slots, slot => slot.Flows));
        Corridor = SharedLists.Share(Kernels.Corridor.Find(Initial, floor, ceiling, changes));
        IsLossy = Array.Exists(Slots, slot => slot.IsLossy);
        HasSwitches = WatchesMeter || Array.Exists(Slots, slot => slot.LeastCharge > 0);
    }

    public StoreTerms Terms { get; }

    public StoreSlot[] Slots { get; }

    public double Initial => Terms.Initial;

    /// <summary>The kernel's states that some feasible schedule passes through.</summary>
    public Interval[] Corridor { get; }

    public bool IsLossy { get; }

    public bool MayDischarge => Array.Exists(Slots, slot => slot.Flows.Low < 0);

    /// <summary>Whether what it may do depends on which way the meter runs.</summary>
    public bool WatchesMeter => !Terms.GridCharge || !Terms.GridDischarge;

    /// <summary>Whether it has choices of either one thing or another, besides those that come with losses.</summary>
    public bool HasSwitches { get; }

    /// <summary>The corridor with narrower flows, or null if the store cannot keep its limits with them.</summary>
    public Interval[]? CorridorWith(Interval[] flows) => Kernels.Corridor.TryFind(Initial, floor, ceiling, Changes(flows));

    /// <summary>The kernel's state for each unit of the real one, after a slot.</summary>
    public double Scale(int slot) => scale[slot];

    /// <summary>The change of the kernel's state.</summary>
    public double Change(double flow, int slot) => scale[slot] * Slots[slot].Change(flow);

    public double Flow(double change, int slot) => Slots[slot].Flow(change / scale[slot]);

    public double Comfort(double change, int slot) => comfort[slot] * change;

    /// <summary>Bounds on the flow of a slot over all feasible schedules.</summary>
    public Interval PossibleFlows(int slot)
    {
        var before = slot == 0 ? new(Initial, Initial) : Corridor[slot - 1];
        return new(Flow(Corridor[slot].Low - before.High, slot), Flow(Corridor[slot].High - before.Low, slot));
    }

    /// <summary>The flows of a feasible schedule that acts only when it must.</summary>
    public double[] LaziestFlows()
    {
        var flows = new double[Slots.Length];
        if (Array.Exists(Slots, slot => slot.LeastCharge > 0))
        {
            return StoreKernel.Solve(this, Surroundings.AtPrices(flows)) ?? flows;
        }

        var state = Initial;
        for (var h = 0; h < flows.Length; h++)
        {
            var next = Corridor[h].Clamp(state + Change(0, h));
            flows[h] = Flow(next - state, h);
            state = next;
        }

        return flows;
    }

    public double[] States(double[] flows)
    {
        var states = new double[flows.Length];
        var state = Initial;
        for (var h = 0; h < flows.Length; h++)
        {
            state = (Terms.Retention * state) + Slots[h].Change(flows[h]);
            states[h] = state;
        }

        return states;
    }

    /// <inheritdoc cref="StoreTerms.Borne"/>
    public double Discomfort(double[] flows) => Terms.Borne(flows, Terms.Discomfort > 0 ? States(flows) : []);

    /// <summary>What the state that these flows end in adds to the cost of the days ahead.</summary>
    public double CostAhead(double[] flows) => Terms.EndWorth is { } worth ? -worth.At(States(flows)[^1]) : 0;

    /// <summary>All that these flows cost away from the meter.</summary>
    public double OwnCost(double[] flows) => Discomfort(flows) + CostAhead(flows);

    private Interval[] Changes(Interval[] flows)
    {
        var changes = new Interval[flows.Length];
        for (var h = 0; h < changes.Length; h++)
        {
            changes[h] = new(Change(flows[h].Low, h), Change(flows[h].High, h));
        }

        return changes;
    }
}
