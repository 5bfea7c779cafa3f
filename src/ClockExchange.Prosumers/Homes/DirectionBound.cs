using ClockExchange.Prosumers.Kernels;

namespace ClockExchange.Prosumers.Homes;

/// <summary>
/// A lower bound on a household's cost that keeps the meter's choice of direction. One store is planned exactly. The others may
/// take or give what they like in each slot, but pay what their state is worth. Any such worths give a bound, and good ones also
/// show which way the meter should run.
/// </summary>
internal sealed class DirectionBound
{
    private readonly Installation installation;
    private readonly MeterTerms[] meter;
    private readonly int lead;
    private readonly double[] net;
    private readonly double[] leastPrices;

    /// <summary>What the appliances whose start is open cost at the least prices.</summary>
    private readonly double runCosts;
    private readonly ConvexCost[] above;
    private readonly ConvexCost?[] below;

    public DirectionBound(Installation installation, MeterTerms[] meter, int lead)
    {
        this.installation = installation;
        this.meter = meter;
        this.lead = lead;
        leastPrices = Array.ConvertAll(meter, slot => slot.LeastPrice);
        net = installation.NetWith(Array.ConvertAll(installation.Runs, run => run.Starts == 1 ? run.FirstStart : meter.Length));
        runCosts = installation.Runs.Sum(run => run.Starts == 1 ? run.CostAhead(run.FirstStart) : Decoupling.Cheapest(run, leastPrices).Cost);
        above = Array.ConvertAll(meter, _ => new ConvexCost());
        below = Array.ConvertAll(meter, slot => slot.IsConcave ? new ConvexCost() : null);
    }

    /// <param name="worths">For each store, the worth of a unit of its state after each slot.</param>
    /// <returns>The bound, and for each slot whether the meter runs above its pivot; null if rounding leaves no plan.</returns>
    public (double Cost, bool[] Sides)? Find(double[][] worths)
    {
        var store = installation.Stores[lead];
        var allowed = new Interval[meter.Length];
        for (var h = 0; h < meter.Length; h++)
        {
            Fill(above[h], h, meter[h].IsConcave ? meter[h].OneSided(above: true) : meter[h], worths);
            if (below[h] is { } otherSide)
            {
                Fill(otherSide, h, meter[h].OneSided(above: false), worths);
            }

            allowed[h] = store.Slots[h].Flows.Within(above[h].Domain.Low, above[h].Domain.High);
        }

        if (store.CorridorWith(allowed) is not { } corridor)
        {
            return null;
        }

        var kernel = StateKernel.Begin(store.Initial);
        for (var h = 0; h < meter.Length; h++)
        {
            kernel.AddSlot(corridor[h], 0, 0);
            AddKnots(kernel, h, allowed[h]);
        }

        StoreKernel.AddEndWorth(kernel, store);
        var flows = StoreKernel.Flows(store, kernel)!;
        var cost = runCosts + store.OwnCost(flows) + flows.Select((flow, h) => Cost(h, flow)).Sum();
        for (var s = 0; s < worths.Length; s++)
        {
            cost += s == lead ? 0 : StateCosts(installation.Stores[s], worths[s]);
        }

        return (cost, [.. flows.Select((flow, h) => Lead(h, flow) <= 0)]);
    }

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

    private double Cost(int h, double flow) => below[h] is { } other ? Math.Min(above[h].At(flow), other.At(flow)) : above[h].At(flow);

    /// <summary>How much dearer a flow is with the meter above its pivot than below.</summary>
    private double Lead(int h, double flow) => below[h] is { } other ? above[h].At(flow) - other.At(flow) : 0;

    private void AddKnots(StateKernel kernel, int h, Interval allowed)
    {
        var store = installation.Stores[lead];
        var flow = allowed.Low;
        StoreKernel.AddKnot(kernel, store, h, flow, Cost(h, flow));
        while (flow < allowed.High)
        {
            var next = Math.Min(above[h].CornerAfter(flow), below[h]?.CornerAfter(flow) ?? double.PositiveInfinity);
            next = flow < -Rounding.Flow ? Math.Min(next, 0) : next;
            next = next < allowed.High - Rounding.Flow ? next : allowed.High;
            flow = StoreKernel.Crossing(flow, next, Lead(h, flow), Lead(h, next));
            StoreKernel.AddKnot(kernel, store, h, flow, Cost(h, flow));
        }
    }

    /// <summary>
    /// The cost of the lead store's flow. At its least the meter gives least and all else takes most. Each further kWh comes from the
    /// cheapest source that is left: the meter, or a device that takes less.
    /// </summary>
    private void Fill(ConvexCost cost, int h, MeterTerms terms, double[][] worths)
    {
        var range = installation.PossibleFlows(h, terms.Range);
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
            cost.AddTaker(run.Starts > 1 ? run.MostAt(h) : 0, leastPrices[h]);
        }

        for (var s = 0; s < worths.Length; s++)
        {
            var store = installation.Stores[s];
            if (s != lead)
            {
                cost.AddTaker(store.Slots[h].Flows.High, worths[s][h] * store.Slots[h].Gain);
                cost.Add(-store.Slots[h].Flows.Low, (worths[s][h] * store.Slots[h].Loss) + store.Terms.Wear);
            }
        }
    }

    /// <summary>A convex cost of a flow, as stretches in rising order of price.</summary>
    private sealed class ConvexCost
    {
        private readonly List<(double Length, double Price)> stretches = [];
        private double least;
        private double atLeast;
        private double length;

        public Interval Domain => new(least, least + length);

        public void Reset(double flow, double cost)
        {
            stretches.Clear();
            least = flow;
            atLeast = cost;
            length = 0;
        }

        /// <summary>Adds a source of so many kWh at a price.</summary>
        public void Add(double amount, double price)
        {
            if (amount <= 0)
            {
                return;
            }

            var place = stretches.Count;
            while (place > 0 && stretches[place - 1].Price > price)
            {
                place--;
            }

            stretches.Insert(place, (amount, price));
            length += amount;
        }

        /// <summary>Adds a device that may take so many kWh, each of which is worth this.</summary>
        public void AddTaker(double amount, double worth)
        {
            least -= amount;
            atLeast -= amount * worth;
            Add(amount, worth);
        }

        public double At(double flow)
        {
            var cost = atLeast;
            var left = flow - least;
            foreach (var (amount, price) in stretches)
            {
                cost += price * double.MinNative(amount, double.MaxNative(0, left));
                left -= amount;
            }

            return cost;
        }

        public double CornerAfter(double flow)
        {
            var corner = least;
            foreach (var (amount, _) in stretches)
            {
                corner += amount;
                if (corner > flow + Rounding.Flow)
                {
                    return corner;
                }
            }

            return double.PositiveInfinity;
        }
    }
}
