using ClockExchange.Prosumers.Kernels;

namespace ClockExchange.Prosumers.Homes;

/// <summary>
/// Plans the devices one at a time, where that can be proven optimal. If one store faces the meter's real prices and every other
/// device pays only the least price of each slot, no dispatch can cost less; so one that costs no more is the best.
/// </summary>
internal static class Decoupling
{
    /// <returns>Null if the proof fails.</returns>
    public static Dispatch? Plan(Installation installation, MeterTerms[] meter)
    {
        var stores = installation.Stores;
        int[] order = [.. Enumerable.Range(0, stores.Length).OrderBy(s => !SellsAtASpread(stores[s], meter))];
        if (Array.Exists(stores, store => store.WatchesMeter) || (order.Length > 1 && SellsAtASpread(stores[order[1]], meter)))
        {
            return null;
        }

        var (flows, starts, least) = Relax(installation, meter, lead: order.FirstOrDefault());
        bool Proven(Dispatch? dispatch) => dispatch is not null && !Rounding.IsLess(least, dispatch.Cost);
        var found = Dispatch.Of(installation, meter, flows, starts);

        // Among slots of one price, the other stores may find those in which the lead store leaves them that price.
        foreach (var s in order.Skip(1).TakeWhile(_ => !Proven(found)))
        {
            flows[s] = StoreKernel.Solve(stores[s], installation.Around(meter, flows, starts, s)) ?? flows[s];
            found = Dispatch.Of(installation, meter, flows, starts);
        }

        return Proven(found) ? found : null;
    }

    /// <summary>The start of a run that is cheapest at these prices, and what it costs.</summary>
    public static (int Start, double Cost) Cheapest(ApplianceRun run, double[] prices)
    {
        var best = (Start: run.FirstStart, Cost: double.PositiveInfinity);
        for (var start = run.FirstStart; start <= run.LastStart; start++)
        {
            var cycle = run.Within(prices.Length, start);
            var cost = Vectors.Dot(cycle, prices.AsSpan(Math.Min(start, prices.Length), cycle.Length)) + run.CostAhead(start);
            best = cost < best.Cost ? (start, cost) : best;
        }

        return best;
    }

    /// <summary>The least price understates what a discharge earns, so only the lead store may discharge where prices differ.</summary>
    private static bool SellsAtASpread(Store store, MeterTerms[] meter)
    {
        for (var h = 0; h < meter.Length; h++)
        {
            if (store.Slots[h].Flows.Low < 0 && !meter[h].IsLinear)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The best decisions without the limits of connection and inverter, and what they cost.</summary>
    private static (double[][] Flows, int[] Starts, double Cost) Relax(Installation installation, MeterTerms[] meter, int lead)
    {
        var least = Array.ConvertAll(meter, slot => slot.LeastPrice);
        var unlimited = new Surroundings(
            Array.ConvertAll(meter, slot => slot with { Range = Interval.All }), installation.Net, installation.Generation);
        var flows = new double[installation.Stores.Length][];
        var cost = 0.0;
        foreach (var (s, store) in installation.Stores.Index())
        {
            flows[s] = StoreKernel.Solve(store, s == lead ? unlimited : Surroundings.AtPrices(least)) ?? new double[meter.Length];
            cost += store.OwnCost(flows[s]) + (s == lead ? 0 : Vectors.Dot(least, flows[s]));
        }

        for (var h = 0; h < meter.Length; h++)
        {
            cost += unlimited[h].Cost(flows.Length > 0 ? flows[lead][h] : 0);
        }

        var runs = Array.ConvertAll(installation.Runs, run => Cheapest(run, least));
        return (flows, Array.ConvertAll(runs, run => run.Start), cost + runs.Sum(run => run.Cost));
    }
}
