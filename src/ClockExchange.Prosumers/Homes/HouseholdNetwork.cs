using ClockExchange.Prosumers.Kernels;

namespace ClockExchange.Prosumers.Homes;

/// <summary>
/// A household as a network: in each slot a node for every store, one for the inverter and one for the house. It leaves out every
/// choice of either one thing or another: appliances have their starts, and a slot whose cost is concave is priced on one side.
/// </summary>
internal sealed class HouseholdNetwork
{
    /// <summary>A cost on each kWh discharged that is too small to count. Of equal plans it picks one that does not cycle.</summary>
    private const double Reluctance = 1e-9;

    private const int NoArc = -1;

    private readonly Installation installation;
    private readonly MeterTerms[] meter;
    private readonly GainNetwork network;
    private readonly (int Charge, int Discharge)[][] storeArcs;

    /// <summary>For each slot, the arcs of the meter's flow. Each is a stretch with one price.</summary>
    private readonly List<(int Arc, Interval Flows)> stretches = [];
    private readonly int[] firstStretch;

    /// <param name="installation">The devices.</param>
    /// <param name="meter">What the meter's flow costs. Concave slots are priced as above their pivot at first.</param>
    /// <param name="starts">When the appliances start.</param>
    /// <param name="guess">A dispatch to start from, if there is one.</param>
    /// <param name="keepsModes">Picks the stores that keep to the modes that they have in that dispatch.</param>
    public HouseholdNetwork(
        Installation installation, MeterTerms[] meter, int[] starts, Dispatch? guess, Predicate<int>? keepsModes = null)
    {
        this.installation = installation;
        this.meter = meter;
        var nodes = installation.Slots * (installation.Stores.Length + (installation.Inverter is null ? 1 : 2));
        network = new(nodes, usualArcs: 4 * nodes);
        firstStretch = new int[meter.Length + 1];
        var ranges = Array.ConvertAll(meter, slot => slot.Range);
        storeArcs = new (int, int)[installation.Stores.Length][];
        var net = installation.NetWith(starts);
        var guessed = (double[])net.Clone();
        foreach (var (s, store) in installation.Stores.Index())
        {
            var flows = guess?.Flows[s] ?? store.LaziestFlows();
            AddStore(s, flows, keepsModes?.Invoke(s) == true ? KeepModes(store, flows, guess!.Meter, ranges) : store.Slots);
            Vectors.AddScaled(guessed, 1, flows);
        }

        for (var h = 0; h < meter.Length; h++)
        {
            AddHouse(h, net[h], installation.PossibleFlows(h, ranges[h]), guessed[h]);
        }

        IsFeasible = network.Start();
    }

    public bool IsFeasible { get; }

    /// <summary>The cost of the last solution, up to a constant.</summary>
    public double Cost => network.Cost;

    /// <returns>False if the method gives up.</returns>
    public bool Solve() => network.Solve();

    /// <summary>Prices a concave slot as above its pivot, or as below.</summary>
    public void SetSide(int slot, bool above)
    {
        var terms = meter[slot].OneSided(above);
        for (var k = firstStretch[slot]; k < firstStretch[slot + 1]; k++)
        {
            network.SetCost(stretches[k].Arc, terms.PriceWithin(stretches[k].Flows));
        }
    }

    /// <summary>Each store's net flows.</summary>
    public double[][] Flows() =>
        Array.ConvertAll(storeArcs, store => Array.ConvertAll(store, slot => Flow(slot.Charge) - Flow(slot.Discharge)));

    /// <summary>Whether a store does what a real one cannot: waste energy both ways at once, or charge below its least.</summary>
    public bool Overreaches(int store)
    {
        foreach (var (h, (charge, discharge)) in storeArcs[store].Index())
        {
            ref readonly var slot = ref installation.Stores[store].Slots[h];
            var taken = Flow(charge);
            if (taken > Rounding.Volume && (taken < slot.LeastCharge - Rounding.Volume || (slot.IsLossy && Flow(discharge) > Rounding.Volume)))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>What one more unit of a store's state is worth after each slot.</summary>
    public double[] StateWorths(int store) => [.. Enumerable.Range(0, meter.Length).Select(h => -network.Price(StoreNode(store, h)))];

    /// <summary>What one more kWh of load would cost in each slot.</summary>
    public double[] HousePrices() => [.. Enumerable.Range(0, meter.Length).Select(h => network.Price(HouseNode(h)))];

    /// <summary>Narrows a store's flows, and the meter's, so that each slot stays in the mode that it has with these flows.</summary>
    private static StoreSlot[] KeepModes(Store store, double[] flows, double[] meter, Interval[] ranges)
    {
        StoreSlot[] slots = [.. store.Slots];
        for (var h = 0; h < slots.Length; h++)
        {
            var own = slots[h].Flows;
            var charges = flows[h] > Rounding.Solver;
            var discharges = flows[h] < -Rounding.Solver;
            var mayCharge = charges || (slots[h].LeastCharge == 0 && !discharges && (store.Terms.GridCharge || meter[h] <= 0));
            var mayDischarge = discharges || (!mayCharge && (store.Terms.GridDischarge || meter[h] >= 0));
            ranges[h] = store.Terms.MeterRange(store.Terms.MeterRange(ranges[h], mayCharge ? own.High : 0), mayDischarge ? own.Low : 0);
            var least = charges ? slots[h].LeastCharge : 0;
            slots[h] = slots[h] with { Flows = new(mayDischarge ? own.Low : least, mayCharge ? own.High : 0) };
        }

        return slots;
    }

    private double Flow(int arc) => arc == NoArc ? 0 : network.Flow(arc);

    private int StoreNode(int store, int slot) => (store * meter.Length) + slot;

    private int InverterNode(int slot) => StoreNode(installation.Stores.Length, slot);

    private int HouseNode(int slot) => InverterNode(slot) + (installation.Inverter is null ? 0 : meter.Length);

    /// <summary>At each of its nodes: state − retention × state before − gain × charge + loss × discharge = −drain.</summary>
    private void AddStore(int s, double[] guess, StoreSlot[] slots)
    {
        var terms = installation.Stores[s].Terms;
        var states = installation.Stores[s].States(guess);
        storeArcs[s] = new (int, int)[slots.Length];
        for (var h = 0; h < slots.Length; h++)
        {
            var slot = slots[h];
            var node = StoreNode(s, h);
            var demand = (h == 0 ? terms.Retention * terms.Initial : 0) - slot.Drain;
            if (h + 1 < slots.Length)
            {
                network.AddArc(node, 1, slot.States, -terms.Discomfort, states[h], node + 1, -terms.Retention);
            }
            else
            {
                demand -= AddEndState(node, terms, slot.States, states[h]);
            }

            network.SetDemand(node, demand);
            var outlet = terms.IsBehindInverter ? InverterNode(h) : HouseNode(h);
            var charge = slot.Flows.High > 0
                ? network.AddArc(node, -slot.Gain, new(Math.Max(0, slot.Flows.Low), slot.Flows.High), 0, guess[h], outlet, -1)
                : NoArc;
            var discharge = slot.Flows.Low < 0
                ? network.AddArc(node, slot.Loss, new(0, -slot.Flows.Low), terms.Wear + Reluctance, -guess[h], outlet, 1)
                : NoArc;
            storeArcs[s][h] = (charge, discharge);
        }
    }

    /// <summary>Adds the last state as stretches above its least, and returns that least.</summary>
    private double AddEndState(int node, StoreTerms terms, Interval states, double guess)
    {
        var worth = terms.EndWorth is { Corners.Length: > 1 } valued ? valued : null;
        if (worth is null)
        {
            network.AddArc(node, 1, new(0, states.High - states.Low), -terms.Discomfort, guess - states.Low);
        }

        for (var k = 0; worth is not null && k + 1 < worth.Corners.Length; k++)
        {
            var from = worth.Corners[k].State;
            network.AddArc(node, 1, new(0, worth.Corners[k + 1].State - from), -terms.Discomfort - worth.SlopeAfter(k), guess - from);
        }

        return states.Low;
    }

    /// <summary>At the house: the meter's flow, less what stores take and what is curtailed, is the net demand.</summary>
    private void AddHouse(int h, double net, Interval range, double guess)
    {
        var house = HouseNode(h);
        var curtailable = installation.Generation[h];
        if (installation.Inverter?[h] is { } inverter)
        {
            network.AddArc(InverterNode(h), 1, new(inverter.Excess, inverter.Flows.High), 0, 0, house, -1);
            network.AddArc(InverterNode(h), -1, new(0, inverter.Curtailable), 0, 0);
            curtailable -= inverter.Curtailable;
        }

        // Stretches run outwards from the pivot, so that a change of side moves no constant.
        var terms = meter[h].IsConcave ? meter[h].OneSided(above: true) : meter[h];
        var pivot = range.Clamp(terms.Pivot);
        network.SetDemand(house, net - pivot);
        Span<double> corners = [range.Low, pivot, range.High, pivot, pivot];
        corners[3] = terms.Step.Rate == 0 ? pivot : range.Clamp(terms.Step.At);
        corners[4] = terms.Peak.Rate == 0 ? pivot : range.Clamp(terms.Peak.At);
        corners.Sort();
        for (var k = 0; k + 1 < corners.Length; k++)
        {
            var flows = new Interval(corners[k], corners[k + 1]);
            if (flows.High > flows.Low || (k == 0 && range.High <= range.Low))
            {
                var near = flows.Clamp(pivot);
                var arc = network.AddArc(house, 1, new(flows.Low - near, flows.High - near), terms.PriceWithin(flows), guess - near);
                stretches.Add((arc, flows));
            }
        }

        firstStretch[h + 1] = stretches.Count;
        if (curtailable > 0)
        {
            network.AddArc(house, -1, new(0, curtailable), 0, 0);
        }
    }
}
