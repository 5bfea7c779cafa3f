using ClockExchange.Prosumers.Kernels;

namespace ClockExchange.Prosumers.Homes;

/// <summary>Runs a household through the day as it really comes: slot by slot, and with no knowledge of the next.</summary>
public sealed class RealDay
{
    /// <summary>A plan that leaves less than this unused has only rounded, and does not curtail.</summary>
    private const double Rounding = 1e-6;

    private readonly HouseholdTerms real;
    private readonly HouseholdPlan? plan;
    private readonly bool unaided;
    private readonly Interval connection;

    /// <summary>The loads and the appliances, which nothing moves once the day has begun.</summary>
    private readonly double[] demand;
    private readonly double[] generation;
    private readonly double[] curtailed;
    private readonly double[] meter;

    /// <summary>Those that serve the home come last, since they react to the others.</summary>
    private readonly RunningStore[] stores;

    private RealDay(HouseholdTerms real, HouseholdPlan? plan, bool unaided)
    {
        this.real = real;
        this.plan = plan;
        this.unaided = unaided;
        connection = new(-real.ExportLimit * real.SlotHours, real.ImportLimit * real.SlotHours);
        demand = new double[real.Slots];
        generation = new double[real.Slots];
        curtailed = new double[real.Slots];
        meter = new double[real.Slots];
        foreach (var device in real.Devices.Where(device => device is not StatefulDevice))
        {
            Vectors.AddScaled(device is Generator ? generation : demand, 1, FixedEnergy(device));
        }

        stores =
        [
            .. real.Devices.OfType<StatefulDevice>().OrderBy(device => device.ServesItsHome)
                .Select(device => new RunningStore(device, device.Terms(real.Slots, real.SlotHours))),
        ];
    }

    /// <summary>
    /// Follows a plan that was made on forecasts. Each store steers to its planned state, as far as its limits and the connection
    /// allow. Where the plan curtails, the home feeds in no more than was planned.
    /// </summary>
    /// <param name="real">The household with its real series and states.</param>
    /// <param name="plan">A plan for the same devices.</param>
    public static HouseholdPlan Follow(HouseholdTerms real, HouseholdPlan plan) => new RealDay(real, plan, unaided: false).Run();

    /// <summary>
    /// Runs with no community. A store that <see cref="StatefulDevice.ServesItsHome"/> does so, nothing is fed in at a negative
    /// price, and the other devices follow the home's best plan on its own tariff.
    /// </summary>
    /// <param name="real">The household with its real series and states.</param>
    /// <param name="planAlone">That plan; it may be null unless the home <see cref="NeedsPlanAlone"/>.</param>
    /// <param name="feedsIn">Whether it feeds in at a negative price after all, in the hope that neighbours take it.</param>
    public static HouseholdPlan Unaided(HouseholdTerms real, HouseholdPlan? planAlone, bool feedsIn = false) =>
        new RealDay(real, planAlone, unaided: true).Run(feedsIn);

    public static bool NeedsPlanAlone(HouseholdTerms home) =>
        home.Devices.Any(device => device is Appliance or StatefulDevice { ServesItsHome: false });

    private HouseholdPlan Run(bool feedsIn = false)
    {
        var planned = Array.ConvertAll(stores, store => unaided && store.Device.ServesItsHome ? null : Planned(store.Device));
        var leastFlows = unaided ? LeastFlowsAlone(feedsIn) : LeastFlowsPlanned();
        var supplierCost = 0.0;
        for (var h = 0; h < meter.Length; h++)
        {
            var net = demand[h] - generation[h];
            for (var s = 0; s < stores.Length; s++)
            {
                net += planned[s]?.States is { } states ? stores[s].SteerTo(h, states[h]) : stores[s].Take(h, -net);
            }

            net = KeepToConnection(h, net);
            curtailed[h] = Math.Clamp(Math.Max(connection.Low, leastFlows[h]) - net, 0, generation[h]);
            meter[h] = net + curtailed[h];
            supplierCost += meter[h] * real.Tariff[h].GridPrice(meter[h]);
        }

        return new(meter, supplierCost, stores.Sum(store => store.Discomfort), [.. real.Devices.Select(Schedule)]);
    }

    /// <summary>Moves the stores, last first, until the flow fits. A load that does not fit is served all the same.</summary>
    private double KeepToConnection(int h, double net)
    {
        for (var s = stores.Length - 1; s >= 0 && net != connection.Clamp(net); s--)
        {
            var before = stores[s].Flows[h];
            var wanted = before + connection.Clamp(net) - net;

            // To save solar from being curtailed a car stops discharging, but neither charges nor heats beyond its plan.
            var most = stores[s].Device.ServesItsHome ? double.PositiveInfinity : Math.Max(0, before);
            net += stores[s].Take(h, Math.Min(wanted, most)) - before;
        }

        return net;
    }

    /// <summary>For each slot, the flow through the meter below which the home curtails.</summary>
    private double[] LeastFlowsAlone(bool feedsIn) =>
    [
        .. real.Tariff.Select(tariff => tariff switch
        {
            { High: < 0 } => connection.High,
            { Low: < 0 } when !feedsIn => 0,
            _ => double.NegativeInfinity,
        }),
    ];

    private double[] LeastFlowsPlanned()
    {
        var unused = new double[meter.Length];
        foreach (var schedule in plan!.Devices)
        {
            if (schedule.Device is Generator expected)
            {
                Vectors.AddScaled(unused, 1, expected.Energy);
                Vectors.AddScaled(unused, 1, schedule.Flows);
            }
        }

        var least = new double[meter.Length];
        for (var h = 0; h < least.Length; h++)
        {
            var paidToImport = real.Tariff[h].High < 0;
            var planned = paidToImport ? connection.High : Math.Min(0, plan.Meter[h]);
            least[h] = unused[h] > Rounding ? planned : double.NegativeInfinity;
        }

        return least;
    }

    private DeviceSchedule Planned(HomeDevice device) =>
        plan?.Devices.FirstOrDefault(schedule => schedule.Device.Name == device.Name)
        ?? throw new ArgumentException($"There is no plan for '{device.Name}'.");

    private double[] FixedEnergy(HomeDevice device) => device switch
    {
        Load load => load.Energy,
        Generator generator => generator.Energy,
        _ => Planned(device).Flows,
    };

    private DeviceSchedule Schedule(HomeDevice device)
    {
        if (Array.Find(stores, store => ReferenceEquals(store.Device, device)) is { } running)
        {
            return new(device, running.Flows, running.States);
        }

        // Generators are curtailed in proportion.
        double Used(int h) => generation[h] > 0 ? 1 - (curtailed[h] / generation[h]) : 0;
        return device is Generator generator
            ? new(device, [.. generator.Energy.Select((energy, h) => 0 - (energy * Used(h)))])
            : new(device, FixedEnergy(device));
    }
}
