using ClockExchange.Prosumers.Kernels;

namespace ClockExchange.Prosumers.Homes;

/// <summary>A stateful device on the real day. Slots are run in order, and the latest may be run again.</summary>
internal sealed class RunningStore(StatefulDevice device, StoreTerms terms)
{
    /// <summary>The least state that holds all day. A higher one that is wanted by some time is for plans to keep.</summary>
    private readonly double floor = terms.Slots.Min(slot => slot.States.Low);

    public StatefulDevice Device => device;

    public StoreTerms Terms => terms;

    public double[] Flows { get; } = new double[terms.Slots.Length];

    public double[] States { get; } = new double[terms.Slots.Length];

    public double Discomfort => terms.Borne(Flows, States);

    /// <summary>Comes as near to a state as the slot and these flows allow, and returns the flow.</summary>
    public double SteerTo(int h, double state, Interval allowed)
    {
        var flow = allowed.Clamp(terms.Slots[h].Flow(state - Kept(h)));
        return Run(h, flow > Rounding.Solver ? Math.Max(flow, terms.Slots[h].LeastCharge) : flow);
    }

    /// <summary>Comes as near to a flow as the slot, these flows and the limits of its state allow, and returns the flow.</summary>
    public double Take(int h, double flow, Interval allowed)
    {
        var slot = terms.Slots[h];
        var least = device.ServesItsHome ? slot.Flow(floor - Kept(h)) : Math.Min(0, Flows[h]);
        var most = slot.Flow(slot.States.High - Kept(h));
        var taken = allowed.Clamp(Math.Max(least, Math.Min(most, flow)));
        return Run(h, taken < slot.LeastCharge - Rounding.Solver ? Math.Min(0, taken) : taken);
    }

    /// <summary>What is left of the state before this slot.</summary>
    private double Kept(int h)
    {
        var before = h == 0 ? terms.Initial : States[h - 1];
        return terms.Slots[h].Forgets ? 0 : terms.Retention * before;
    }

    private double Run(int h, double flow)
    {
        Flows[h] = flow;
        States[h] = Kept(h) + terms.Slots[h].Change(flow);
        return flow;
    }
}
