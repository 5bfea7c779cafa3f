using ClockExchange.Solvers;

namespace ClockExchange.Prosumers.Homes;

/// <summary>The devices behind a meter as variables and constraints of an optimisation model.</summary>
internal sealed class HouseholdModel
{
    private readonly (Linear Charge, Linear Discharge)[][] flows;
    private readonly Linear[][] starts;

    /// <param name="model">The model to add to.</param>
    /// <param name="premises">The devices.</param>
    /// <param name="oneWay">Whether binaries forbid a lossy store to charge and discharge at once.</param>
    public HouseholdModel(Model model, Premises premises, bool oneWay)
    {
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
            Meter[h] = Linear.Sum([premises.Net[h], curtailed, .. flows.Select(store => store[h].Charge - store[h].Discharge), .. running]);
        }
    }

    /// <summary>The flow through the meter in each slot, not yet held to the connection's limits.</summary>
    public Linear[] Meter { get; }

    /// <summary>Plans with the general solver. Wasting energy rarely pays, so binaries forbid it only once it has happened.</summary>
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
                model.OnlyOne(up, possible.High - pivot, down, pivot - possible.Low);
            }
        }

        using var highs = new Highs(model);
        highs.Set("mip_feasibility_tolerance", 1e-8);
        highs.Set("dual_feasibility_tolerance", 1e-9);
        var solution = highs.Solve();
        return solution.Values is null ? null
            : !oneWay && devices.Wastes(premises, solution) ? Solve(premises, meter, oneWay: true)
            : Planner.Complete(premises, meter, devices.Flows(solution), devices.Starts(premises, solution));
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

    private bool Wastes(Premises premises, Solution solution) => flows.Index().Any(store => store.Item.Index().Any(slot =>
        premises.Stores[store.Index].Slots[slot.Index].IsLossy && Math.Min(solution[slot.Item.Charge], solution[slot.Item.Discharge]) > 1e-9));

    private double[][] Flows(Solution solution) =>
        Array.ConvertAll(flows, store => Array.ConvertAll(store, slot => solution[slot.Charge] - solution[slot.Discharge]));

    private int[] Starts(Premises premises, Solution solution) =>
        [.. starts.Select((chosen, a) => premises.Appliances[a].FirstStart + Array.FindIndex(chosen, start => solution[start] > 0.5))];
}
