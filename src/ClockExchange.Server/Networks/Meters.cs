using ClockExchange.Network;
using ClockExchange.Server.Record;

namespace ClockExchange.Server.Networks;

/// <summary>
/// Goes between a list by product and a list by slot. A member that does not state its meter is taken to trade its whole flow, and
/// has the network's price added to those of the products.
/// </summary>
internal static class Meters
{
    /// <summary>The flow of a member that trades all of it.</summary>
    public static double[] FlowOf(this Ledger ledger, ReadOnlySpan<double> package)
    {
        var flow = new double[ledger.Opened.Delivery.Slots];
        foreach (var (j, slot) in Carried(ledger))
        {
            flow[slot] += package[j];
        }

        return flow;
    }

    public static VolumeLimits FlowLimits(this Ledger ledger, VolumeLimits limits) =>
        new(ledger.FlowOf(limits.Least.AsSpan()), ledger.FlowOf(limits.Most.AsSpan()));

    public static double[] MeterOf(this Ledger ledger, Answer answer) => answer.Meter ?? ledger.FlowOf(answer.Package);

    /// <summary>The flow of a member's plan alone, or none if it has no such plan.</summary>
    public static double[] FlowAlone(this Ledger ledger, Seat seat) =>
        ledger.FlowOf(seat.Registration?.Content.PlanAlone ?? new double[ledger.Products.Length]);

    /// <summary>The products' prices with the network's added.</summary>
    public static double[] AllIn(this Ledger ledger, double[] prices, double[] networkPrices)
    {
        double[] allIn = [.. prices];
        foreach (var (j, slot) in Carried(ledger))
        {
            allIn[j] += networkPrices[slot];
        }

        return allIn;
    }

    private static IEnumerable<(int Position, int Slot)> Carried(Ledger ledger) => ledger.Products.Index()
        .Where(each => NetworkTerms.Carries(each.Item.Kind))
        .Select(each => (each.Index, each.Item.Slot));
}
