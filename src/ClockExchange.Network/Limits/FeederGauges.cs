using ClockExchange.Network.Flow;
using ClockExchange.Series;

namespace ClockExchange.Network.Limits;

/// <summary>Reads the voltages and loadings of a feeder's islands that have a member or other load, slot by slot.</summary>
internal sealed class FeederGauges : IGauges
{
    /// <summary>Even a load in watts that was given as megawatts is solved after fewer halvings than this.</summary>
    private const int MostHalvings = 80;

    private readonly NetworkTerms terms;
    private readonly Feeder feeder;
    private readonly Circuit circuit;
    private readonly PowerFlow flow;
    private readonly int?[] nodes;
    private readonly Complex[] directions;
    private readonly double[] unloaded;

    public FeederGauges(NetworkTerms terms, Feeder feeder, IEnumerable<string> members)
    {
        this.terms = terms;
        this.feeder = feeder;
        nodes = [.. members.Select(name => terms.Buses.GetValueOrDefault(name)?.Node)];
        directions = new Complex[nodes.Length];
        var loaded = terms.Buses.Values.OfType<Bus>().Concat(terms.OtherLoads.Select(load => load.Bus));
        circuit = new(feeder, loaded.Select(bus => feeder.Islands.Find(bus.Node)).ToHashSet());
        flow = new(circuit);
        All = List();
        unloaded = new double[All.Length];
        Solve();
        Measure(unloaded);
    }

    public ImmutableArray<Gauge> All { get; }

    public void Read(int slot, ReadOnlySpan<double> meters, Span<double> values)
    {
        Array.Clear(flow.Demand);
        for (var member = 0; member < nodes.Length; member++)
        {
            if (nodes[member] is { } node)
            {
                directions[member] = Powers.PerKilowattHour(terms, meters[member]);
                flow.Demand[circuit.PositionOf(node)] += meters[member] * directions[member];
            }
        }

        foreach (var (bus, energy) in terms.OtherLoads)
        {
            flow.Demand[circuit.PositionOf(bus.Node)] += energy[slot] * Powers.PerKilowattHour(terms, energy[slot]);
        }

        var share = Solve();
        Measure(values);

        // A collapse has no values. Those of a smaller load, drawn out in a straight line, still show the way back.
        for (var g = 0; share < 1 && g < unloaded.Length; g++)
        {
            values[g] = unloaded[g] + ((values[g] - unloaded[g]) / share);
        }
    }

    public void Differentiate(int gauge, Span<double> slopes)
    {
        var sign = 1.0;
        if (All[gauge] is { Branch: { } branch })
        {
            flow.DifferentiateLoading(branch);
            sign = Math.CopySign(1, flow.Loading(branch));
        }
        else
        {
            flow.DifferentiateVoltage(All[gauge].Bus!.Node);
        }

        for (var member = 0; member < nodes.Length; member++)
        {
            slopes[member] = nodes[member] is { } node ? sign * flow.Slope(node, directions[member]) : 0;
        }
    }

    /// <summary>Solves the flow, with the demand halved as often as that needs. It returns the share that is left.</summary>
    private double Solve()
    {
        var share = 1.0;
        for (var halvings = 0; !flow.Solve(); halvings++)
        {
            if (halvings == MostHalvings)
            {
                throw new InputException($"{feeder.Name}: the power flow has no solution, even with next to no load.");
            }

            share /= 2;
            for (var position = 0; position < flow.Demand.Length; position++)
            {
                flow.Demand[position] /= 2;
            }
        }

        return share;
    }

    private void Measure(Span<double> values)
    {
        for (var g = 0; g < All.Length; g++)
        {
            values[g] = All[g].Branch is { } branch ? flow.Loading(branch) : flow.Voltage(All[g].Bus!.Node);
        }
    }

    private ImmutableArray<Gauge> List()
    {
        var branches = feeder.Branches.Where(branch => circuit.PositionOf(branch.FromNode) != Circuit.Absent).ToList();
        HashSet<int> busbars =
        [
            .. feeder.Infeeds.Select(infeed => infeed.Node),
            .. branches.Where(branch => branch.Kind == BranchKind.Transformer).Select(branch => branch.ToNode),
        ];
        var streets = new DisjointSets(feeder.Nodes);
        foreach (var branch in branches.Where(branch => !busbars.Contains(branch.FromNode) && !busbars.Contains(branch.ToNode)))
        {
            streets.Join(branch.FromNode, branch.ToNode);
        }

        var loadings = branches.Where(branch => branch.Kind != BranchKind.Switch).Select((branch, number) =>
        {
            var isLine = branch.Kind == BranchKind.Line;
            var street = streets.Find(busbars.Contains(branch.ToNode) ? branch.FromNode : branch.ToNode);
            return new Gauge(isLine ? GaugeKind.Line : GaugeKind.Transformer, branch.Label, -terms.MostLoading, terms.MostLoading)
            {
                Branch = branch,
                Family = isLine ? street : number,
            };
        });

        // An external grid's voltage is given, and no limit for the members.
        var voltages =
            from bus in feeder.Buses.DistinctBy(bus => bus.Node)
            let position = circuit.PositionOf(bus.Node)
            where position != Circuit.Absent && position < circuit.Unknowns
            select new Gauge(GaugeKind.Voltage, bus.Label, terms.LeastVoltage, terms.MostVoltage)
            {
                Bus = bus,
                Family = streets.Find(bus.Node),
            };
        return [.. loadings, .. voltages];
    }
}
