using ClockExchange.Prosumers.Kernels;

namespace ClockExchange.Prosumers.Homes;

/// <summary>Finds the best flows of one store behind a meter, beside fixed demand and generation that may be curtailed.</summary>
internal static class StoreKernel
{
    /// <returns>The flow of each slot, or null if the meter's range cannot be kept.</returns>
    public static double[]? Solve(Store store, Surroundings around) =>
        Pose(store, slot => around[slot]) is { } kernel ? Flows(store, kernel) : null;

    /// <summary>States the problem in this thread's kernel, or returns null if the meter's range cannot be kept.</summary>
    public static StateKernel? Pose(Store store, Func<int, SlotSurroundings> around)
    {
        if (CorridorWithin(store, around) is not { } corridor)
        {
            return null;
        }

        var kernel = StateKernel.Begin(store.Initial);
        for (var h = 0; h < corridor.Length; h++)
        {
            kernel.AddSlot(corridor[h], 0, 0);
            if (store.Slots[h].Flows is { Low: 0, High: 0 })
            {
                // Where it has no choice, as while a car is away, the slot's cost decides nothing.
                AddKnot(kernel, store, h, flow: 0, cost: 0);
            }
            else if (store.HasSwitches)
            {
                AddModes(kernel, store, h, around(h));
            }
            else
            {
                AddKnots(kernel, store, h, around(h), store.Slots[h].Flows);
            }
        }

        AddEndWorth(kernel, store);
        return kernel;
    }

    /// <summary>Solves a kernel that holds the store's slots. It returns null if no path keeps the limits.</summary>
    public static double[]? Flows(Store store, StateKernel kernel)
    {
        var flows = new double[kernel.Slots];
        if (!kernel.Solve(flows))
        {
            return null;
        }

        Array.Resize(ref flows, store.Slots.Length);
        for (var h = 0; h < flows.Length; h++)
        {
            flows[h] = store.Flow(flows[h], h);
        }

        return flows;
    }

    /// <summary>Adds a corner of the last slot's reward, given what a flow costs at the meter.</summary>
    public static void AddKnot(StateKernel kernel, Store store, int h, double flow, double cost)
    {
        var change = store.Change(flow, h);
        kernel.AddKnot(change, store.Comfort(change, h) - cost - (flow < 0 ? -flow * store.Terms.Wear : 0));
    }

    /// <summary>Adds one more slot, in which the store hands its whole state to the days ahead for what it is worth.</summary>
    public static void AddEndWorth(StateKernel kernel, Store store)
    {
        if (store.Terms.EndWorth is { Corners: { Length: > 1 } corners })
        {
            kernel.AddSlot(default, 0, 0);
            for (var k = corners.Length - 1; k >= 0; k--)
            {
                kernel.AddKnot(-store.Scale(store.Slots.Length - 1) * corners[k].State, corners[k].Worth);
            }
        }
    }

    private static Interval[]? CorridorWithin(Store store, Func<int, SlotSurroundings> around)
    {
        Interval[]? narrowed = null;
        for (var h = 0; h < store.Slots.Length; h++)
        {
            var flows = store.Slots[h].Flows;
            var slot = around(h);
            if ((store.HasSwitches ? SpanOfModes(store, h, slot) : Meet(flows, slot)) is not { } allowed)
            {
                return null;
            }

            if (allowed != flows)
            {
                narrowed ??= Array.ConvertAll(store.Slots, each => each.Flows);
                narrowed[h] = allowed;
            }
        }

        return narrowed is null ? store.Corridor : store.CorridorWith(narrowed);
    }

    /// <summary>Those of some flows that the slot allows, or null if there are none.</summary>
    private static Interval? Meet(Interval flows, in SlotSurroundings slot)
    {
        var allowed = slot.Allowed;
        return double.MaxNative(flows.Low, allowed.Low) > double.MinNative(flows.High, allowed.High) + Rounding.Flow
            ? null
            : flows.Within(allowed.Low, allowed.High);
    }

    /// <summary>The flows from the least to the most that any mode allows.</summary>
    private static Interval? SpanOfModes(Store store, int h, in SlotSurroundings slot)
    {
        var own = store.Slots[h];
        var discharging = own.Flows.Low < 0 ? Meet(new(own.Flows.Low, 0), While(slot, store, flow: -1)) : null;
        var resting = Meet(default, slot);
        var charging = own.Flows.High > 0 ? Meet(new(own.LeastCharge, own.Flows.High), While(slot, store, flow: 1)) : null;
        return (discharging ?? resting ?? charging) is { } lowest && (charging ?? resting ?? discharging) is { } highest
            ? new(lowest.Low, highest.High)
            : null;
    }

    /// <summary>Adds discharging, resting and charging as parts of their own, since each may have its own limits.</summary>
    private static void AddModes(StateKernel kernel, Store store, int h, in SlotSurroundings slot)
    {
        var own = store.Slots[h];
        if (own.Flows.Low < 0)
        {
            AddKnots(kernel, store, h, While(slot, store, flow: -1), new(own.Flows.Low, 0));
            kernel.EndPart();
        }

        AddKnots(kernel, store, h, slot, default);
        kernel.EndPart();
        if (own.Flows.High > 0)
        {
            AddKnots(kernel, store, h, While(slot, store, flow: 1), new(own.LeastCharge, own.Flows.High));
        }
    }

    private static SlotSurroundings While(in SlotSurroundings slot, Store store, double flow) =>
        slot with { Meter = slot.Meter with { Range = store.Terms.MeterRange(slot.Meter.Range, flow) } };

    private static void AddKnots(StateKernel kernel, Store store, int h, in SlotSurroundings slot, Interval flows)
    {
        var meter = slot.Meter;
        if (Meet(flows, slot) is not { } allowed)
        {
            return;
        }

        var flow = allowed.Low;
        AddKnot(kernel, store, h, flow, slot.Cost(flow));
        if (flow >= allowed.High)
        {
            return;
        }

        var mayCurtail = slot.Generation > 0 && meter.LeastPrice < 0;
        Span<double> corners = stackalloc double[11];
        corners = corners[..Corners(slot, mayCurtail, corners)];
        while (flow < allowed.High)
        {
            var next = allowed.High;
            foreach (var corner in corners)
            {
                next = corner > flow + Rounding.Flow && corner < next - Rounding.Flow ? corner : next;
            }

            flow = mayCurtail && meter.IsConcave ? Switch(slot, flow, next) : next;
            AddKnot(kernel, store, h, flow, slot.Cost(flow));
        }
    }

    /// <summary>Writes the store's flows at which the slot's cost may bend, and returns their number.</summary>
    private static int Corners(in SlotSurroundings slot, bool mayCurtail, Span<double> corners)
    {
        var meter = slot.Meter;
        var count = 0;
        corners[count++] = 0;
        corners[count++] = meter.Range.Low - slot.Net;
        corners[count++] = slot.Inverter.Excess;
        if (meter.Above != meter.Below)
        {
            corners[count++] = meter.Pivot - slot.Net;
        }

        if (meter.HasSurcharge)
        {
            corners[count++] = meter.Step.At - slot.Net;
            corners[count++] = meter.Peak.At - slot.Net;
        }

        if (mayCurtail)
        {
            corners[count++] = slot.Inverter.Intake;
            corners[count++] = meter.Pivot - slot.Generation - slot.Net;
            corners[count++] = meter.Range.High - slot.Generation - slot.Net;
        }

        if (mayCurtail && meter.HasSurcharge)
        {
            corners[count++] = meter.Step.At - slot.Generation - slot.Net;
            corners[count++] = meter.Peak.At - slot.Generation - slot.Net;
        }

        return count;
    }

    /// <summary>Where importing and exporting both pay, the flow at which the two swap places; else the end.</summary>
    private static double Switch(in SlotSurroundings slot, double from, double to)
    {
        var importing = slot with { Meter = slot.Meter.OneSided(above: true) };
        var exporting = slot with { Meter = slot.Meter.OneSided(above: false) };
        return Crossing(from, to, importing.Cost(from) - exporting.Cost(from), importing.Cost(to) - exporting.Cost(to));
    }

    /// <summary>The flow at which a straight line passes 0, given its values at both ends; or the far end if it does not.</summary>
    public static double Crossing(double from, double to, double before, double after)
    {
        var crossing = before * after < 0 ? from + ((to - from) * before / (before - after)) : to;
        return crossing > from + Rounding.Flow && crossing < to - Rounding.Flow ? crossing : to;
    }
}
