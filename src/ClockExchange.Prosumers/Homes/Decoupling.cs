using ClockExchange.Prosumers.Kernels;

namespace ClockExchange.Prosumers.Homes;

/// <summary>
/// Plans the devices one at a time, where that can be proven optimal. If one store faces the meter's real prices and every other
/// device pays only the lower of each slot's two, no dispatch can cost less; so one that costs no more is the best.
/// </summary>
internal static class Decoupling
{
    /// <returns>Null if the proof fails.</returns>
    public static Dispatch? Plan(Premises premises, MeterTerms[] meter)
    {
        var stores = premises.Stores;
        int[] order = [.. Enumerable.Range(0, stores.Length).OrderBy(s => !SellsAtASpread(stores[s], meter))];
        if (order is [_, var second, ..] && SellsAtASpread(stores[second], meter))
        {
            return null;
        }

        var (flows, starts, least) = Relax(premises, meter, lead: order.FirstOrDefault());
        bool Proven(Dispatch? dispatch) => dispatch?.Cost <= least + (1e-12 * (1 + Math.Abs(least)));
        var found = Planner.Complete(premises, meter, flows, starts);

        // Among slots of one price, the other stores may find those in which the lead store leaves them that price.
        foreach (var s in order.Skip(1).TakeWhile(_ => !Proven(found)))
        {
            var net = premises.NetWith(starts);
            foreach (var other in order.Where(other => other != s))
            {
                Vectors.AddScaled(net, 1, flows[other]);
            }

            flows[s] = StoreKernel.Solve(stores[s], meter, net, premises.Generation) ?? flows[s];
            found = Planner.Complete(premises, meter, flows, starts);
        }

        return Proven(found) ? found : null;
    }

    /// <summary>
    /// The lower price understates what a discharge earns, so only the lead store may discharge where they differ.
    /// </summary>
    private static bool SellsAtASpread(Store store, MeterTerms[] meter) =>
        store.Slots.Where((slot, h) => slot.Flows.Low < 0 && meter[h].Above != meter[h].Below).Any();

    private static (double[][] Flows, int[] Starts, double Cost) Relax(Premises premises, MeterTerms[] meter, int lead)
    {
        var unlimited = Array.ConvertAll(meter, slot => slot with { Range = new Interval(double.MinValue, double.MaxValue) });
        var (zeros, lower) = (new double[meter.Length], Array.ConvertAll(meter, slot => Math.Min(slot.Above, slot.Below)));
        MeterTerms[] flat = [.. unlimited.Select((slot, h) => slot with { Above = lower[h], Below = lower[h] })];
        double[][] flows = [.. premises.Stores.Select((store, s) => (s == lead
            ? StoreKernel.Solve(store, unlimited, premises.Net, premises.Generation)
            : StoreKernel.Solve(store, flat, zeros, zeros)) ?? zeros)];
        double Price(Appliance appliance, int start) => Vectors.Dot(appliance.Cycle, lower.AsSpan(start));
        var starts = Array.ConvertAll(premises.Appliances, appliance =>
            Enumerable.Range(appliance.FirstStart, appliance.Starts).MinBy(start => Price(appliance, start)));
        var atTheMeter = unlimited.Select((slot, h) =>
            slot.Cost(slot.Best(premises.Net[h] + (flows.Length > 0 ? flows[lead][h] : 0), premises.Generation[h])));
        var apart =
            premises.Stores.Select((store, s) => store.Discomfort(flows[s]) + (s == lead ? 0 : Vectors.Dot(lower, flows[s])));
        return (flows, starts, atTheMeter.Sum() + apart.Sum() + premises.Appliances.Zip(starts, Price).Sum());
    }
}
