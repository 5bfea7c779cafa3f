using ClockExchange.Prosumers.Kernels;
using ClockExchange.Solvers;

namespace ClockExchange.Prosumers.Homes;

/// <summary>The devices behind a meter as variables and constraints of an optimisation model.</summary>
internal sealed class HouseholdModel
{
    private readonly Model model;
    private readonly Installation installation;
    private readonly (Linear Charge, Linear Discharge)[][] flows;
    private readonly Linear[][] starts;

    /// <param name="model">The model to add to.</param>
    /// <param name="installation">The devices.</param>
    /// <param name="oneWay">Whether binaries forbid a lossy store to charge and discharge at once.</param>
    public HouseholdModel(Model model, Installation installation, bool oneWay)
    {
        this.model = model;
        this.installation = installation;
        flows = Array.ConvertAll(installation.Stores, store => StoreModel.Add(model, store.Terms, oneWay));
        starts = Array.ConvertAll(installation.Runs, AddStarts);
        Meter = new Linear[installation.Slots];
        for (var h = 0; h < Meter.Length; h++)
        {
            var running = from run in installation.Runs.Index()
                          from start in starts[run.Index].Index()
                          let energy = run.Item.EnergyAt(h, run.Item.FirstStart + start.Index)
                          where energy > 0
                          select energy * start.Item;
            Meter[h] = Linear.Sum(
                [installation.Net[h], AddCurtailed(h), .. flows.Select(store => store[h].Charge - store[h].Discharge), .. running]);
            AddMeterRules(h);
        }

        Array.ForEach(installation.Peaks, AddPeak);
    }

    /// <summary>The flow through the meter in each slot, not yet held to the connection's limits.</summary>
    public Linear[] Meter { get; }

    /// <summary>Lets the meter's flow lie above a pivot or below it, but not both at once.</summary>
    /// <param name="slot">The slot.</param>
    /// <param name="up">The flow above the pivot.</param>
    /// <param name="down">The flow below it.</param>
    /// <param name="possible">Bounds on the flow less the pivot.</param>
    /// <param name="pivot">The pivot.</param>
    public void OneWayThroughMeter(int slot, Linear up, Linear down, Interval possible, double pivot = 0)
    {
        if (possible is not { Low: < 0, High: > 0 })
        {
            return;
        }

        var exporting = 1 - model.OnlyOne(up, possible.High, down, -possible.Low);

        // The rest follows for whole binaries. It cuts off fractions that would resell imports while the stores idle.
        List<Linear> given = [(pivot - installation.Net[slot]) * exporting];
        foreach (var (store, limits) in flows.Zip(installation.Stores, (store, terms) => (store[slot], terms.Slots[slot].Flows)))
        {
            // A store discharges for export only in that share of the slot, and what it charges beyond the rest is not exported.
            var exported = model.Continuous(0, -limits.Low);
            var withheld = model.Continuous(0, limits.High);
            model.AtMost(exported, store.Discharge);
            model.AtMost(exported, -limits.Low * exporting);
            model.AtMost(store.Charge - (limits.High * (1 - exporting)), withheld);
            given.Add(exported - withheld);
        }

        model.AtMost(down, Linear.Sum(given));
    }

    /// <summary>Whether a lossy store charges and discharges at once.</summary>
    public bool Wastes(Solution solution) => flows.Index().Any(store => store.Item.Index().Any(slot =>
        installation.Stores[store.Index].Slots[slot.Index].IsLossy
            && Math.Min(solution[slot.Item.Charge], solution[slot.Item.Discharge]) > Rounding.Volume));

    public double[][] Flows(Solution solution) =>
        Array.ConvertAll(flows, store => Array.ConvertAll(store, slot => solution[slot.Charge] - solution[slot.Discharge]));

    public int[] Starts(Solution solution) =>
        [.. starts.Select((chosen, r) => installation.Runs[r].FirstStart + Array.FindIndex(chosen, start => solution[start] > 0.5))];

    private Linear[] AddStarts(ApplianceRun run)
    {
        Linear[] chosen = [1];
        if (run.Starts > 1)
        {
            chosen = [.. Enumerable.Range(0, run.Starts).Select(_ => model.Binary())];
            model.Equal(Linear.Sum(chosen), 1);
        }

        model.Gain(-Linear.Sum(chosen.Select((start, k) => run.CostAhead(run.FirstStart + k) * start)));
        return chosen;
    }

    private Linear AddCurtailed(int h)
    {
        Linear UpTo(double most) => most > 0 ? model.Continuous(0, most) : 0;
        if (installation.Inverter?[h] is not { } inverter)
        {
            return UpTo(installation.Generation[h]);
        }

        var solar = UpTo(inverter.Curtailable);
        var batteries = flows.Where((_, s) => installation.Stores[s].Terms.IsBehindInverter)
            .Select(store => store[h].Charge - store[h].Discharge);
        model.Between(inverter.Excess, solar + Linear.Sum(batteries), inverter.Flows.High);
        return solar + UpTo(installation.Generation[h] - inverter.Curtailable);
    }

    /// <summary>Keeps a store from charging while the meter imports, or from discharging while it exports.</summary>
    private void AddMeterRules(int h)
    {
        foreach (var (s, store) in installation.Stores.Index().Where(each => each.Item.WatchesMeter))
        {
            var possible = installation.PossibleFlows(h);
            if (!store.Terms.GridCharge && possible.High > 0)
            {
                model.OnlyOne(flows[s][h].Charge, store.Slots[h].Flows.High, Meter[h], possible.High);
            }

            if (!store.Terms.GridDischarge && possible.Low < 0)
            {
                model.OnlyOne(flows[s][h].Discharge, -store.Slots[h].Flows.Low, -Meter[h], -possible.Low);
            }
        }
    }

    private void AddPeak(PeakCharge peak)
    {
        var rise = model.Continuous(0, double.PositiveInfinity);
        model.Gain(-peak.Price * rise);
        foreach (var flow in Meter[peak.Slots])
        {
            model.AtMost(flow, peak.Reached + rise);
        }
    }
}
