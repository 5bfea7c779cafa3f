namespace ClockExchange.Prosumers.Homes;

/// <summary>How the devices behind a meter run.</summary>
/// <param name="Flows">For each store, its flow in each slot.</param>
/// <param name="Starts">For each appliance, the slot in which it starts.</param>
/// <param name="Meter">The flow through the meter, after curtailing.</param>
/// <param name="Cost">What the meter's flows cost, plus the discomfort.</param>
internal sealed record Dispatch(double[][] Flows, int[] Starts, double[] Meter, double Cost);

/// <summary>Finds a household's cheapest dispatch exactly, by the fastest method that applies.</summary>
internal static class Planner
{
    /// <summary>Up to this many ways to start the appliances, trying each with the kernel beats the general solver.</summary>
    private const int MostStarts = 300;

    /// <summary>The general solver keeps limits only to within this.</summary>
    private const double Slack = 1e-6;

    /// <returns>Null if the meter's ranges cannot be kept.</returns>
    public static Dispatch? Plan(Premises premises, MeterTerms[] meter)
    {
        var starts = premises.Appliances.Aggregate(1.0, (count, appliance) => count * appliance.Starts);
        if ((premises.Stores.Length > 1 || starts > 1) && Decoupling.Plan(premises, meter) is { } apart)
        {
            return apart;
        }

        return premises.Stores.Length <= 1 && starts <= MostStarts
            ? ByTrial(premises, meter)
            : HouseholdModel.Solve(premises, meter);
    }

    /// <summary>Adds the best curtailment to the devices' decisions. It returns null if they break the meter's range.</summary>
    public static Dispatch? Complete(Premises premises, MeterTerms[] meter, double[][] flows, int[] starts)
    {
        var (net, cost) = (premises.NetWith(starts), 0.0);
        for (var s = 0; s < flows.Length; s++)
        {
            Vectors.AddScaled(net, 1, flows[s]);
            cost += premises.Stores[s].Discomfort(flows[s]);
        }

        for (var h = 0; h < net.Length; h++)
        {
            net[h] = meter[h].Best(net[h], premises.Generation[h]);
            cost += meter[h].Cost(net[h]);
            if (net[h] < meter[h].Range.Low - Slack || net[h] > meter[h].Range.High + Slack)
            {
                return null;
            }
        }

        return new(flows, starts, net, cost);
    }

    private static Dispatch? ByTrial(Premises premises, MeterTerms[] meter)
    {
        Dispatch? best = null;
        foreach (var starts in AllStarts(premises.Appliances))
        {
            double[][]? flows = premises.Stores is not [var store] ? []
                : StoreKernel.Solve(store, meter, premises.NetWith(starts), premises.Generation) is { } solved ? [solved]
                : null;
            if (flows is not null && Complete(premises, meter, flows, starts) is { } found && !(found.Cost > best?.Cost - 1e-12))
            {
                best = found;
            }
        }

        return best;
    }

    private static IEnumerable<int[]> AllStarts(Appliance[] appliances) => appliances.Aggregate(
        (IEnumerable<int[]>)[[]],
        (ways, appliance) => from way in ways
                             from start in Enumerable.Range(appliance.FirstStart, appliance.Starts)
                             select (int[])[.. way, start]);
}
