using ClockExchange.Prosumers.Homes;
using ClockExchange.Scenarios;
using ClockExchange.Solvers;
using ClockExchange.Studies.FullInformation;

namespace ClockExchange.Bench.Auto;

/// <summary>A day as one linear program, for a planner who knows every device. No allocation has more welfare than its optimum.</summary>
internal static class CentralProgram
{
    /// <summary>The optimum of any market of homes, with its discrete choices relaxed.</summary>
    public static double Relaxed(Scenario day)
    {
        var problem = new WelfareProblem(day, Balance.External, threads: 1);
        var model = new Model();
        MemberProgram[] members = [.. problem.Members.Select(member => problem.Add(model, member))];
        for (var j = 0; j < day.Products.Length; j++)
        {
            problem.AddBalance(model, members, j);
        }

        using var highs = new Highs(model);
        foreach (var (index, _) in model.Columns.Index().Where(column => column.Item.IsBinary))
        {
            highs.SetBinary(index, false);
        }

        return highs.Solve().Objective;
    }

    /// <summary>
    /// The smallest program for homes on the grid's tariff with loads, solar, batteries and cars. Their meters drop out, and all
    /// solar is one variable a slot. It shares no code with the households' own models.
    /// </summary>
    public static Model Lean(Scenario day)
    {
        var model = new Model();
        var slots = day.Products.Length;
        var demand = Enumerable.Range(0, slots).Select(_ => new List<Linear>()).ToArray();
        var load = new double[slots];
        var solar = new double[slots];
        foreach (var terms in day.Members.Select(member => ((Household)member.Device).Terms))
        {
            foreach (var device in terms.Devices)
            {
                switch (device)
                {
                    case Load each:
                        Vectors.AddScaled(load, 1, each.Energy);
                        break;
                    case Generator each:
                        Vectors.AddScaled(solar, 1, each.Energy);
                        break;
                    case Battery each:
                        AddBattery(model, each, terms.SlotHours, demand);
                        break;
                    case ElectricVehicle each:
                        AddCar(model, each, terms.SlotHours, demand);
                        break;
                    default:
                        throw new NotSupportedException($"The lean program has no model of '{device.Name}'.");
                }
            }
        }

        foreach (var (h, product) in day.Products.Index())
        {
            var import = model.Continuous(0, double.PositiveInfinity);
            var export = model.Continuous(0, double.PositiveInfinity);
            model.Gain((product.Band.Low * export) - (product.Band.High * import));
            model.Equal(Linear.Sum(demand[h]) + load[h] - model.Continuous(0, solar[h]), import - export);
        }

        return model;
    }

    private static void AddBattery(Model model, Battery battery, double hours, List<Linear>[] demand)
    {
        Linear before = battery.Initial;
        for (var h = 0; h < demand.Length; h++)
        {
            var charge = model.Continuous(0, battery.Power * hours);
            var discharge = model.Continuous(0, battery.Power * hours);
            var after = model.Continuous(h == demand.Length - 1 ? battery.Final : battery.Floor, battery.Capacity);
            model.Equal(after, before + (battery.Efficiency * charge) - (1 / battery.Efficiency * discharge));
            demand[h].Add(charge - discharge);
            before = after;
        }
    }

    private static void AddCar(Model model, ElectricVehicle car, double hours, List<Linear>[] demand)
    {
        foreach (var visit in car.Visits)
        {
            var charges = new List<Linear>();
            for (var h = (int)visit.Arrival; h < Math.Min(visit.Departure, demand.Length); h++)
            {
                charges.Add(model.Continuous(0, car.Power * hours));
                demand[h].Add(charges[^1]);
            }

            model.Equal(car.Efficiency * Linear.Sum(charges), visit.Need);
        }
    }
}
