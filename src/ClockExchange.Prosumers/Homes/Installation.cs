using ClockExchange.Prosumers.Kernels;

namespace ClockExchange.Prosumers.Homes;

/// <summary>All that is behind one meter, ready to be planned. Every amount is in kWh a slot.</summary>
internal sealed record Installation
{
    /// <summary>An installation that still lacks its <see cref="Stores"/>.</summary>
    public Installation(HouseholdTerms terms)
    {
        Parts = new(terms);
        Runs = [.. Parts.Runs];
        Net = [.. Parts.Demand];
        Vectors.AddScaled(Net, -1, Parts.Output);
        Generation = [.. Parts.Curtailable];
        Connection = new Interval[Slots];
        for (var h = 0; h < Slots; h++)
        {
            Connection[h] = terms.Connection(h);
        }

        Peaks = [.. terms.Peaks.Where(peak => peak.Price > 0).Select(peak => peak.PerSlot(terms.SlotHours))];
        if (Parts is { Solar: { } solar, CurtailableSolar: { } curtailable })
        {
            var limit = terms.InverterLimit * terms.SlotHours;
            Inverter = new InverterSlot[Slots];
            for (var h = 0; h < Slots; h++)
            {
                // Even an inverter that cannot be turned down clips what is beyond its limit.
                var clipped = Math.Max(0, solar[h] - curtailable[h] - limit);
                Generation[h] += clipped;
                Inverter[h] = new(solar[h] - limit, solar[h] + limit - curtailable[h] - clipped, curtailable[h] + clipped);
            }
        }

        Net = SharedLists.Share(Net);
        Generation = SharedLists.Share(Generation);
        Connection = SharedLists.Share(Connection);
    }

    public InstallationParts Parts { get; }

    /// <summary>The load less all generation.</summary>
    public double[] Net { get; }

    /// <summary>The generation that may be curtailed.</summary>
    public double[] Generation { get; }

    /// <summary>One for each stateful device, in their order.</summary>
    public Store[] Stores { get; init; } = [];

    /// <summary>The runs of all appliances, in their order.</summary>
    public ApplianceRun[] Runs { get; init; }

    /// <summary>What can pass the meter.</summary>
    public Interval[] Connection { get; }

    /// <summary>Null if the inverter has no limit.</summary>
    public InverterSlot[]? Inverter { get; }

    public PeakCharge[] Peaks { get; init; }

    public int Slots => Net.Length;

    /// <summary>The number of ways to start the appliances.</summary>
    public double StartChoices => Runs.Aggregate(1.0, (count, run) => count * run.Starts);

    public int[] FirstStarts => Array.ConvertAll(Runs, run => run.FirstStart);

    public Installation With(IEnumerable<StoreTerms> stores) => this with { Stores = [.. stores.Select(store => new Store(store))] };

    public Installation StartingAt(int[] starts) => this with { Runs = [.. Runs.Select((run, r) => run.StartingAt(starts[r]))] };

    /// <summary>Bounds on the meter's flow in a slot, with all generation used or with any of it curtailed.</summary>
    public Interval PossibleFlows(int slot, bool curtailing = true)
    {
        var least = Net[slot];
        var most = Net[slot] + (curtailing || Inverter is not null ? Generation[slot] : 0);
        foreach (var store in Stores)
        {
            var flows = store.PossibleFlows(slot);
            least += flows.Low;
            most += flows.High;
        }

        foreach (var run in Runs)
        {
            most += run.MostAt(slot);
        }

        return Connection[slot].Within(least, most);
    }

    /// <summary>Bounds on the meter's flow in a slot in which it must keep to a range.</summary>
    public Interval PossibleFlows(int slot, Interval range)
    {
        var possible = PossibleFlows(slot);
        return range.Within(possible.Low, possible.High);
    }

    /// <summary>The load less all generation, with the appliances started in these slots.</summary>
    public double[] NetWith(int[] starts)
    {
        var net = (double[])Net.Clone();
        for (var r = 0; r < starts.Length; r++)
        {
            Runs[r].AddTo(net, starts[r]);
        }

        return net;
    }

    /// <summary>What a store finds, or else any other device, while the other stores keep these flows.</summary>
    public Surroundings Around(MeterTerms[] meter, double[][] flows, int[] starts, int? store = null)
    {
        var net = NetWith(starts);
        var inverter = (InverterSlot[]?)Inverter?.Clone();
        for (var s = 0; s < flows.Length; s++)
        {
            if (s == store)
            {
                continue;
            }

            Vectors.AddScaled(net, 1, flows[s]);
            if (Stores[s].WatchesMeter)
            {
                meter = Narrowed(meter, Stores[s].Terms, flows[s]);
            }

            for (var h = 0; inverter is not null && Stores[s].Terms.IsBehindInverter && h < Slots; h++)
            {
                inverter[h] = inverter[h].After(flows[s][h]);
            }
        }

        if (inverter is null || (store is { } own && Stores[own].Terms.IsBehindInverter))
        {
            return new(meter, net, Generation, inverter);
        }

        // To a device on the house's side, the inverter's limit only changes how much must and may be curtailed.
        var generation = new double[Slots];
        for (var h = 0; h < Slots; h++)
        {
            var curtailed = inverter[h].Curtailed;
            net[h] += curtailed.Low;
            generation[h] = Math.Max(0, Generation[h] - inverter[h].Curtailable + curtailed.High - curtailed.Low);
        }

        return new(meter, net, generation);
    }

    /// <summary>What the stores behind the inverter take together.</summary>
    public double BehindInverter(double[][] flows, int slot)
    {
        var sum = 0.0;
        for (var s = 0; s < flows.Length; s++)
        {
            sum += Stores[s].Terms.IsBehindInverter ? flows[s][slot] : 0;
        }

        return sum;
    }

    private static MeterTerms[] Narrowed(MeterTerms[] meter, StoreTerms store, double[] flows) =>
        [.. meter.Select((slot, h) => slot with { Range = store.MeterRange(slot.Range, flows[h]) })];
}
