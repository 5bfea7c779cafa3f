namespace ClockExchange.Prosumers.Homes;

/// <summary>How the devices behind a meter run.</summary>
/// <param name="Flows">For each store, its flow in each slot.</param>
/// <param name="Starts">For each run of an appliance, the slot in which it starts.</param>
/// <param name="Meter">The flow through the meter, after curtailing.</param>
/// <param name="Cost">What the meter's flows cost, plus the discomfort and what is left to the days ahead.</param>
internal sealed record Dispatch(double[][] Flows, int[] Starts, double[] Meter, double Cost)
{
    /// <summary>The most by which another dispatch could be cheaper; 0 if this one is proven best.</summary>
    public double Gap { get; init; }

    /// <summary>Adds the best curtailment to the devices' decisions. It returns null if they break a shared limit.</summary>
    public static Dispatch? Of(Installation installation, MeterTerms[] meter, double[][] flows, int[] starts)
    {
        var cost = 0.0;
        for (var s = 0; s < flows.Length; s++)
        {
            cost += installation.Stores[s].OwnCost(flows[s]);
        }

        for (var r = 0; r < starts.Length; r++)
        {
            cost += installation.Runs[r].CostAhead(starts[r]);
        }

        var (terms, net, generation, _) = installation.Around(meter, flows, starts);
        for (var h = 0; h < net.Length; h++)
        {
            ref readonly var slot = ref terms[h];
            net[h] = slot.Best(new Kernels.Interval(net[h], net[h] + generation[h]).Within(slot.Range.Low, slot.Range.High));
            cost += slot.Cost(net[h]);
            if (!slot.Range.Holds(net[h], Rounding.Solver)
                || installation.Inverter?[h].Flows.Holds(installation.BehindInverter(flows, h), Rounding.Solver) == false)
            {
                return null;
            }
        }

        foreach (var peak in installation.Peaks)
        {
            cost += peak.Cost(net);
        }

        return new(flows, starts, net, cost);
    }

    /// <summary>The cheaper of two, and the first of equals.</summary>
    public static Dispatch? Cheaper(Dispatch? first, Dispatch? second) =>
        first is null || (second is not null && Rounding.IsLess(second.Cost, first.Cost)) ? second : first;

    /// <summary>The same dispatch, given that none costs less than this.</summary>
    public Dispatch Above(double bound) => this with { Gap = Rounding.Gap(Cost, bound) };

    /// <summary>The kWh of generation that are not used in each slot.</summary>
    public double[] Curtailed(Installation installation)
    {
        var uncurtailed = installation.NetWith(Starts);
        Array.ForEach(Flows, flows => Vectors.AddScaled(uncurtailed, 1, flows));
        return [.. Meter.Select((flow, h) => flow - uncurtailed[h])];
    }

    /// <summary>The stores' flows, with those of one replaced.</summary>
    public double[][] FlowsWith(int store, double[] flows) => [.. Flows.Select((kept, s) => s == store ? flows : kept)];
}
