using ClockExchange.Prosumers.Kernels;
using ClockExchange.Solvers;

namespace ClockExchange.Prosumers.Homes;

/// <summary>The devices behind a meter as variables and constraints of an optimisation model.</summary>
internal sealed class HouseholdModel
{
    /// <summary>
    /// A home that can resell cheap own imports through one of several stores can need more; it then keeps the best found.
    /// </summary>
    private const int MostNodes = 2000;

    private readonly Model model;
    private readonly Premises premises;
    private readonly (Linear Charge, Linear Discharge)[][] flows;
    private readonly Linear[][] starts;

    /// <param name="model">The model to add to.</param>
    /// <param name="premises">The devices.</param>
    /// <param name="oneWay">Whether binaries forbid a lossy store to charge and discharge at once.</param>
    public HouseholdModel(Model model, Premises premises, bool oneWay)
    {
        (this.model, this.premises) = (model, premises);
        flows = Array.ConvertAll(premises.Stores, store => store.AddTo(model, oneWay));
        starts = Array.ConvertAll(premises.Appliances, appliance => AddStarts(model, appliance));
        Meter = new Linear[premises.Slots];
        for (var h = 0; h < Meter.Length; h++)
        {
            var curtailed = premises.Generation[h] > 0 ? model.Continuous(0, premises.Generation[h]) : 0;
            var running = from appliance in premises.Appliances.Index()
                          from start in starts[appliance.Index].Index()
                          let energy = appliance.Item.EnergyAt(h, appliance.Item.FirstStart + start.Index)
                          where energy > 0
                          select energy * start.Item;
            Meter[h] = Linear.Sum(
                [premises.Net[h], curtailed, .. flows.Select(store => store[h].Charge - store[h].Discharge), .. running]);
        }
    }

    /// <summary>The flow through the meter in each slot, not yet held to the connection's limits.</summary>
    public Linear[] Meter { get; }

    /// <summary>
    /// Plans with the general solver. Wasting energy rarely pays, so binaries forbid it only once it has happened.
    /// </summary>
    public static Dispatch? Solve(Premises premises, MeterTerms[] meter, bool oneWay = false)
    {
        var model = new Model();
        var devices = new HouseholdModel(model, premises, oneWay);
        foreach (var (h, (pivot, above, below, range)) in meter.Index())
        {
            var possible = range.Within(premises.PossibleFlows(h).Low, premises.PossibleFlows(h).High);
            var up = model.Continuous(Math.Max(0, possible.Low - pivot), Math.Max(0, possible.High - pivot));
            var down = model.Continuous(Math.Max(0, pivot - possible.High), Math.Max(0, pivot - possible.Low));
            model.Equal(devices.Meter[h], pivot + up - down);
            model.Gain((below * down) - (above * up));
            if (above < below)
            {
                devices.OneWayThroughMeter(h, up, down, new(possible.Low - pivot, possible.High - pivot), pivot);
            }
        }

        using var highs = new Highs(model);
        highs.Set("mip_feasibility_tolerance", 1e-8);
        highs.Set("dual_feasibility_tolerance", 1e-9);
        highs.Set("mip_max_nodes", MostNodes);
        var solution = highs.Solve();
        return solution.Values is null ? null
            : !oneWay && devices.Wastes(solution) ? Solve(premises, meter, oneWay: true)
            : Planner.Complete(premises, meter, devices.Flows(solution), devices.Starts(solution));
    }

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
        List<Linear> given = [(pivot - premises.Net[slot]) * exporting];
        foreach (var (store, limits) in flows.Zip(premises.Stores, (store, terms) => (store[slot], terms.Slots[slot].Flows)))
        {
            // A store discharges for export only in that share of the slot, and what it charges beyond the rest is not exported.
            var (exported, withheld) = (model.Continuous(0, -limits.Low), model.Continuous(0, limits.High));
            model.AtMost(exported, store.Discharge);
            model.AtMost(exported, -limits.Low * exporting);
            model.AtMost(store.Charge - (limits.High * (1 - exporting)), withheld);
            given.Add(exported - withheld);
        }

        model.AtMost(down, Linear.Sum(given));
    }

    private static Linear[] AddStarts(Model model, Appliance appliance)
    {
        if (appliance.Starts == 1)
        {
            return [1];
        }

        Linear[] chosen = [.. Enumerable.Range(0, appliance.Starts).Select(_ => model.Binary())];
        model.Equal(Linear.Sum(chosen), 1);
        return chosen;
    }

    private bool Wastes(Solution solution) => flows.Index().Any(store => store.Item.Index().Any(slot =>
        premises.Stores[store.Index].Slots[slot.Index].IsLossy
            && Math.Min(solution[slot.Item.Charge], solution[slot.Item.Discharge]) > 1e-9));

    private double[][] Flows(Solution solution) =>
        Array.ConvertAll(flows, store => Array.ConvertAll(store, slot => solution[slot.Charge] - solution[slot.Discharge]));

    private int[] Starts(Solution solution) =>
        [.. starts.Select((chosen, a) =>
            premises.Appliances[a].FirstStart + Array.FindIndex(chosen, start => solution[start] > 0.5))];
}
