using ClockExchange.Prosumers.Kernels;

namespace ClockExchange.Prosumers.Homes;

/// <summary>What a <see cref="DirectionBound"/> has found.</summary>
/// <param name="Cost">No dispatch costs less.</param>
/// <param name="Flows">The lead store's flows.</param>
/// <param name="Sides">For each slot, whether the meter runs above its pivot.</param>
internal sealed record ProposedPlan(double Cost, double[] Flows, bool[] Sides);

/// <summary>
/// A lower bound on a household's cost that keeps the meter's choice of direction. One store, the lead, is planned exactly. The
/// others may take or give what they like in each slot, but pay what their state is worth. Any such worths give a bound, and good
/// ones also show which way the meter should run.
/// </summary>
internal sealed class DirectionBound
{
    private readonly Installation installation;
    private readonly MeterTerms[] meter;
    private readonly int lead;
    private readonly Store store;

    /// <summary>The load less all generation, with the appliances whose start is fixed.</summary>
    private readonly double[] net;

    /// <summary>For each slot, the ways in which the lead store may run, in rising order of flow.</summary>
    private readonly Mode[][] modes;

    public DirectionBound(Installation installation, MeterTerms[] meter, int lead)
    {
        this.installation = installation;
        this.meter = meter;
        this.lead = lead;
        store = installation.Stores[lead];
        net = installation.NetWith(Array.ConvertAll(installation.Runs, run => run.Starts == 1 ? run.FirstStart : meter.Length));
        var hasInverterToItself = store.Terms.IsBehindInverter && installation.Stores.Count(each => each.Terms.IsBehindInverter) == 1;
        modes = new Mode[meter.Length][];
        for (var h = 0; h < meter.Length; h++)
        {
            modes[h] = Modes(h, (hasInverterToItself ? installation.Inverter?[h] : null) ?? InverterSlot.None);
        }
    }

    /// <summary>The bound at the worths of a solved network, or null if rounding leaves no plan.</summary>
    public ProposedPlan? Find(HouseholdNetwork network)
    {
        double[][] worths = [.. installation.Stores.Select((_, s) => network.StateWorths(s))];
        var found = Find(worths, network.HousePrices());
        if (installation.StartChoices == 1 || !Array.Exists(meter, slot => slot.IsConcave))
        {
            return found;
        }

        // Any prices for the appliances give a bound too. Where the meter may turn, the least ones are often the better.
        var other = Find(worths, Array.ConvertAll(meter, slot => slot.LeastPrice));
        return found is null || other?.Cost > found.Cost ? other : found;
    }

    private ProposedPlan? Find(double[][] worths, double[] runPrices)
    {
        var allowed = new Interval[meter.Length];
        for (var h = 0; h < meter.Length; h++)
        {
            allowed[h] = Interval.Empty;
            foreach (var mode in modes[h])
            {
                Fill(mode, h, worths, runPrices[h]);
                allowed[h] = mode.Allowed is { } flows
                    ? new(Math.Min(allowed[h].Low, flows.Low), Math.Max(allowed[h].High, flows.High))
                    : allowed[h];
            }
        }

        if (Array.Exists(allowed, flows => flows.Low > flows.High) || LeadFlows(allowed) is not { } planned)
        {
            return null;
        }

        var cost = store.OwnCost(planned) + installation.Runs.Sum(run => RunCost(run, runPrices));
        for (var s = 0; s < worths.Length; s++)
        {
            cost += s == lead ? 0 : StateCosts(installation.Stores[s], worths[s]);
        }

        var sides = new bool[meter.Length];
        for (var h = 0; h < meter.Length; h++)
        {
            var mode = ModeOf(h, planned[h]);
            cost += mode.Cost(planned[h]);
            sides[h] = mode.ExtraAbove(planned[h]) <= 0;
        }

        return new(cost, planned, sides);
    }

    private static double RunCost(ApplianceRun run, double[] prices) =>
        run.Starts == 1 ? run.CostAhead(run.FirstStart) : Decoupling.Cheapest(run, prices).Cost;

    /// <summary>The least that a store's states can cost, once its equations are paid for and no longer kept.</summary>
    private static double StateCosts(Store store, double[] worths)
    {
        var terms = store.Terms;
        var cost = -worths[0] * terms.Retention * terms.Initial;
        for (var h = 0; h < worths.Length; h++)
        {
            var isLast = h + 1 == worths.Length;
            var price = worths[h] - (isLast ? 0 : terms.Retention * worths[h + 1]) - terms.Discomfort;
            cost += (worths[h] * store.Slots[h].Drain) + (terms.Discomfort * terms.Ideal);
            cost += isLast && terms.EndWorth is { } end
                ? end.Corners.Min(corner => (price * corner.State) - corner.Worth)
                : price * (price > 0 ? store.Corridor[h].Low : store.Corridor[h].High) / store.Scale(h);
        }

        return cost;
    }

    private Mode[] Modes(int h, InverterSlot inverter)
    {
        var flows = store.Slots[h].Flows.Within(inverter.Flows.Low, inverter.Flows.High);
        var range = installation.PossibleFlows(h, meter[h].Range);
        Mode While(Interval own, double direction) => new(own, store.Terms.MeterRange(range, direction), inverter.Excess, meter[h].IsConcave);
        return store.WatchesMeter && flows.Holds(0, 0)
            ? [While(new(flows.Low, 0), -1), While(default, 0), While(new(0, flows.High), 1)]
            : [While(flows, 0)];
    }

    /// <summary>The cheapest of the modes that hold a flow, or that miss it only by rounding.</summary>
    private Mode ModeOf(int h, double flow) => modes[h] is [var only]
        ? only
        : modes[h].MinBy(mode => (mode.Allowed?.Holds(flow, Rounding.Volume) != true, mode.Cost(flow)))!;

    private double[]? LeadFlows(Interval[] allowed)
    {
        if (store.CorridorWith(allowed) is not { } corridor)
        {
            return null;
        }

        var kernel = StateKernel.Begin(store.Initial);
        for (var h = 0; h < meter.Length; h++)
        {
            kernel.AddSlot(corridor[h], 0, 0);
            foreach (var mode in modes[h])
            {
                AddKnots(kernel, h, mode);
                kernel.EndPart();
            }
        }

        StoreKernel.AddEndWorth(kernel, store);
        return StoreKernel.Flows(store, kernel);
    }

    private void AddKnots(StateKernel kernel, int h, Mode mode)
    {
        if (mode.Allowed is not { } allowed)
        {
            return;
        }

        var flow = allowed.Low;
        StoreKernel.AddKnot(kernel, store, h, flow, mode.Cost(flow));
        while (flow < allowed.High)
        {
            var next = mode.CornerAfter(flow);
            next = next < allowed.High - Rounding.Flow ? next : allowed.High;
            flow = StoreKernel.Crossing(flow, next, mode.ExtraAbove(flow), mode.ExtraAbove(next));
            StoreKernel.AddKnot(kernel, store, h, flow, mode.Cost(flow));
        }
    }

    private void Fill(Mode mode, int h, double[][] worths, double runPrice)
    {
        Fill(mode.Above, h, mode.Meter, mode.Below is null ? meter[h] : meter[h].OneSided(above: true), worths, runPrice);
        if (mode.Below is { } below)
        {
            Fill(below, h, mode.Meter, meter[h].OneSided(above: false), worths, runPrice);
        }
    }

    /// <summary>
    /// The cost of the lead store's flow. At its least the meter gives least and all else takes most. Each further kWh comes from the
    /// cheapest source that is left: the meter, or a device that takes less.
    /// </summary>
    private void Fill(ConvexCost cost, int h, Interval range, MeterTerms terms, double[][] worths, double runPrice)
    {
        cost.Reset(range.Low - net[h], terms.Cost(range.Low));
        for (var from = range.Low; from < range.High;)
        {
            var to = range.High;
            foreach (var corner in (ReadOnlySpan<double>)[terms.Pivot, terms.Step.At, terms.Peak.At])
            {
                to = corner > from && corner < to ? corner : to;
            }

            cost.Add(to - from, terms.PriceWithin(new(from, to)));
            from = to;
        }

        cost.AddTaker(installation.Generation[h], worth: 0);
        foreach (var run in installation.Runs)
        {
            cost.AddTaker(run.Starts > 1 ? run.MostAt(h) : 0, runPrice);
        }

        for (var s = 0; s < worths.Length; s++)
        {
            var other = installation.Stores[s];
            if (s != lead)
            {
                cost.AddTaker(other.Slots[h].Flows.High, worths[s][h] * other.Slots[h].Gain);
                cost.Add(-other.Slots[h].Flows.Low, (worths[s][h] * other.Slots[h].Loss) + other.Terms.Wear);
            }
        }
    }

    /// <summary>One way in which the lead store may run in a slot, and what each of its flows then costs.</summary>
    /// <param name="flows">Its flows.</param>
    /// <param name="meter">What the meter may show meanwhile.</param>
    /// <param name="excess">If it takes less than this, the inverter curtails the difference.</param>
    /// <param name="isConcave">Whether the meter's cost is the lesser of two, one for each side of its pivot.</param>
    private sealed class Mode(Interval flows, Interval meter, double excess, bool isConcave)
    {
        public Interval Meter => meter;

        public ConvexCost Above { get; } = new();

        public ConvexCost? Below { get; } = isConcave ? new() : null;

        /// <summary>The flows for which the other devices can make room; null if there are none.</summary>
        public Interval? Allowed
        {
            get
            {
                var domain = Above.Domain;
                var isShut = meter.Low > meter.High + Rounding.Flow || domain.High < excess - Rounding.Volume;
                return isShut || Math.Max(domain.Low, flows.Low) > Math.Min(domain.High, flows.High) + Rounding.Volume
                    ? null
                    : flows.Within(domain.Low, domain.High);
            }
        }

        public double Cost(double flow) => Below is null ? At(Above, flow) : Math.Min(At(Above, flow), At(Below, flow));

        /// <summary>How much dearer a flow is with the meter above its pivot than below.</summary>
        public double ExtraAbove(double flow) => Below is null ? 0 : At(Above, flow) - At(Below, flow);

        /// <summary>The next flow at which the cost or the store's losses may bend.</summary>
        public double CornerAfter(double flow)
        {
            var next = Math.Min(Above.CornerAfter(flow), Below?.CornerAfter(flow) ?? double.PositiveInfinity);
            next = flow < excess - Rounding.Flow ? Math.Min(next, excess) : next;
            return flow < -Rounding.Flow ? Math.Min(next, 0) : next;
        }

        /// <summary>Taking less than the excess frees nothing for the house, and lets no more be curtailed.</summary>
        private double At(ConvexCost cost, double flow) => flow < excess ? Math.Max(cost.At(flow), cost.At(excess)) : cost.At(flow);
    }
}
