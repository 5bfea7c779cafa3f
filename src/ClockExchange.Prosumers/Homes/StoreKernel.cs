using ClockExchange.Prosumers.Kernels;

namespace ClockExchange.Prosumers.Homes;

/// <summary>Finds the best flows of one store behind a meter, beside fixed demand and generation that may be curtailed.</summary>
internal static class StoreKernel
{
    // Between knots closer than this, a slope would be mostly rounding.
    private const double Apart = 1e-10;

    /// <param name="store">The store.</param>
    /// <param name="meter">What the meter's flow costs.</param>
    /// <param name="net">The meter's flow with the store idle and all generation used.</param>
    /// <param name="generation">What may be curtailed.</param>
    /// <returns>The flow of each slot, or null if the meter's range cannot be kept.</returns>
    public static double[]? Solve(Store store, MeterTerms[] meter, double[] net, double[] generation)
    {
        var (allowed, narrowed) = (new Interval[net.Length], false);
        for (var h = 0; h < net.Length; h++)
        {
            var (flows, least, most) =
                (store.Slots[h].Flows, meter[h].Range.Low - generation[h] - net[h], meter[h].Range.High - net[h]);
            if (least > flows.High + Apart || most < flows.Low - Apart)
            {
                return null;
            }

            allowed[h] = flows.Within(least, most);
            narrowed |= allowed[h] != flows;
        }

        if ((narrowed ? Corridor(store, allowed) : store.Corridor) is not { } corridor)
        {
            return null;
        }

        var kernel = StateKernel.Begin(store.Initial);
        for (var h = 0; h < net.Length; h++)
        {
            kernel.AddSlot(corridor[h], 0, 0);
            AddKnots(kernel, store, h, new(meter[h], net[h], generation[h]), allowed[h]);
        }

        var solved = new double[net.Length];
        kernel.Solve(solved);
        for (var h = 0; h < solved.Length; h++)
        {
            solved[h] = store.Flow(solved[h], h);
        }

        return solved;
    }

    private static Interval[]? Corridor(Store store, Interval[] allowed)
    {
        try
        {
            return store.CorridorWith(allowed);
        }
        catch (NoScheduleException)
        {
            return null;
        }
    }

    private static void AddKnots(StateKernel kernel, Store store, int h, in Surroundings slot, Interval allowed)
    {
        var (meter, net, generation) = slot;
        var mayCurtail = generation > 0 && (meter.Above < 0 || meter.Below < 0);
        var bend = meter.Above != meter.Below ? meter.Pivot - net : 0;
        ReadOnlySpan<double> corners = mayCurtail
            ? [0, bend, meter.Range.Low - net, meter.Pivot - generation - net, meter.Range.High - generation - net]
            : [0, bend, meter.Range.Low - net];
        for (var flow = allowed.Low; ;)
        {
            var change = store.Change(flow, h);
            kernel.AddKnot(change, store.Comfort(change, h) - meter.Cost(meter.Best(net + flow, generation)));
            if (flow >= allowed.High)
            {
                return;
            }

            var next = allowed.High;
            foreach (var corner in corners)
            {
                next = corner > flow + Apart && corner < next - Apart ? corner : next;
            }

            flow = mayCurtail && meter.Above < meter.Below ? slot.Switch(flow, next) : next;
        }
    }

    private readonly record struct Surroundings(MeterTerms Meter, double Net, double Generation)
    {
        /// <summary>
        /// Where importing and exporting both pay, the flow at which curtailing all and nothing swap places; else the end.
        /// </summary>
        public double Switch(double from, double to)
        {
            var (before, after) = (Lead(from), Lead(to));
            var crossing = before * after < 0 ? from + ((to - from) * before / (before - after)) : to;
            return crossing > from + Apart && crossing < to - Apart ? crossing : to;
        }

        private double Lead(double flow)
        {
            var reach = Meter.Reach(Net + flow, Generation);
            return Meter.Cost(reach.Low) - Meter.Cost(reach.High);
        }
    }
}
