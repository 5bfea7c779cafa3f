using ClockExchange.Prosumers.Kernels;

namespace ClockExchange.Prosumers.Homes;

/// <summary>Runs a household through the day as it really comes: slot by slot, and with no knowledge of the next.</summary>
public sealed class RealDay
{
    private readonly HouseholdTerms real;
    private readonly HouseholdPlan? plan;
    private readonly Installation installation;

    /// <summary>Those that serve the home come last, since they react to the others.</summary>
    private readonly RunningStore[] stores;

    /// <summary>For each store, the states that it steers to; null if it serves the home.</summary>
    private readonly double[]?[] targets;

    private RealDay(HouseholdTerms real, HouseholdPlan? plan, bool unaided)
    {
        this.real = real;
        this.plan = plan;
        installation = new(real);
        stores =
        [
            .. installation.Parts.Stateful.OrderBy(device => device.ServesItsHome)
                .Select(device => new RunningStore(device, device.Terms(real.Slots, real.SlotHours))),
        ];
        targets = Array.ConvertAll(stores, store => unaided && store.Device.ServesItsHome ? null : Planned(store.Device).States);
    }

    /// <summary>
    /// Follows a plan that was made on forecasts. Each store steers to its planned state, as far as its limits and the connection
    /// allow. Where the plan curtails, the home feeds in no more than was planned.
    /// </summary>
    /// <param name="real">The household with its real series and states.</param>
    /// <param name="plan">A plan for the same devices.</param>
    public static HouseholdPlan Follow(HouseholdTerms real, HouseholdPlan plan) =>
        new RealDay(real, plan, unaided: false).Run(LeastFlowsPlanned(real, plan));

    /// <summary>
    /// Runs with no community. A store that <see cref="StatefulDevice.ServesItsHome"/> does so, nothing is fed in at a negative
    /// price, and the other devices follow the home's best plan on its own tariff.
    /// </summary>
    /// <param name="real">The household with its real series and states.</param>
    /// <param name="planAlone">That plan; it may be null unless the home <see cref="NeedsPlanAlone"/>.</param>
    /// <param name="feedsIn">Whether it feeds in at a negative price after all, in the hope that neighbours take it.</param>
    public static HouseholdPlan Unaided(HouseholdTerms real, HouseholdPlan? planAlone, bool feedsIn = false) =>
        new RealDay(real, planAlone, unaided: true).Run(LeastFlowsAlone(real, feedsIn));

    public static bool NeedsPlanAlone(HouseholdTerms home) => home.Devices.Any(device => device.NeedsPlan);

    /// <summary>For each slot, the flow through the meter below which the home curtails.</summary>
    private static double[] LeastFlowsAlone(HouseholdTerms real, bool feedsIn) =>
    [
        .. real.Tariff.Select((tariff, h) => tariff switch
        {
            { Import: < 0 } => real.Connection(h).High,
            { Export: < 0 } when !feedsIn => 0,
            _ => double.NegativeInfinity,
        }),
    ];

    private static double[] LeastFlowsPlanned(HouseholdTerms real, HouseholdPlan plan)
    {
        var unused = new double[real.Slots];
        foreach (var schedule in plan.Devices)
        {
            if (schedule.Device is Generator expected)
            {
                Vectors.AddScaled(unused, 1, expected.Energy);
                Vectors.AddScaled(unused, 1, schedule.Flows);
            }
        }

        var least = new double[real.Slots];
        for (var h = 0; h < least.Length; h++)
        {
            var paidToImport = real.Tariff[h].Import < 0;
            var planned = paidToImport ? real.Connection(h).High : Math.Min(0, plan.Meter[h]);

            // What an inverter clips is no reason to feed in less.
            var isChosen = double.IsInfinity(real.InverterLimit) || paidToImport || real.Tariff[h].Export < 0;
            least[h] = isChosen && unused[h] > Rounding.Solver ? planned : double.NegativeInfinity;
        }

        return least;
    }

    private HouseholdPlan Run(double[] leastFlows)
    {
        // Nothing moves an appliance once the day has begun.
        double[] meter = [.. installation.Net];
        var ownSchedules = new Dictionary<HomeDevice, DeviceSchedule>(ReferenceEqualityComparer.Instance);
        foreach (var device in real.Devices.Where(device => device is { NeedsPlan: true } and not StatefulDevice))
        {
            ownSchedules[device] = Planned(device) with { Device = device };
            Vectors.AddScaled(meter, 1, ownSchedules[device].Flows);
        }

        var curtailed = new double[real.Slots];
        var supplierCost = 0.0;
        for (var h = 0; h < meter.Length; h++)
        {
            var net = RunStores(h, meter[h]);
            curtailed[h] = Curtail(h, net, leastFlows[h]);
            meter[h] = net + curtailed[h];
            supplierCost += real.Tariff[h].Cost(meter[h]);
        }

        Array.ForEach(stores, store => ownSchedules[store.Device] = new(store.Device, store.Flows, store.States));
        var reader = new DispatchReader(new(installation, BehindInverter, curtailed));
        ImmutableArray<DeviceSchedule> schedules =
            [.. real.Devices.Select(device => ownSchedules.GetValueOrDefault(device) ?? device.ScheduleIn(reader))];
        return new(meter, supplierCost + real.Charges(meter), stores.Sum(store => store.Discomfort), schedules)
        {
            Peak = real.PeakAfter(meter),
        };
    }

    /// <summary>Runs the stores for a slot, and returns the meter's flow before any curtailing.</summary>
    private double RunStores(int h, double net)
    {
        for (var s = 0; s < stores.Length; s++)
        {
            var allowed = Allowed(h, s, net);
            net += targets[s] is { } states ? stores[s].SteerTo(h, states[h], allowed) : stores[s].Take(h, -net, allowed);
        }

        // The stores give way, last first, until the flow fits. A load that does not fit is served all the same.
        var connection = installation.Connection[h];
        for (var s = stores.Length - 1; s >= 0 && !connection.Holds(net, 0); s--)
        {
            var before = stores[s].Flows[h];
            var wanted = before + connection.Clamp(net) - net;

            // To save solar from being curtailed a car stops discharging, but neither charges nor heats beyond its plan.
            var most = stores[s].Device.ServesItsHome ? double.PositiveInfinity : Math.Max(0, before);
            net += stores[s].Take(h, Math.Min(wanted, most), Allowed(h, s, net - before)) - before;
        }

        return net;
    }

    /// <summary>The flows that the inverter and its own settings leave a store, given the meter's flow without it.</summary>
    private Interval Allowed(int h, int s, double net)
    {
        var terms = stores[s].Terms;
        var allowed = new Interval(
            terms.GridDischarge ? double.NegativeInfinity : Math.Min(0, -net),
            terms.GridCharge ? double.PositiveInfinity : Math.Max(0, -net));
        if (!terms.IsBehindInverter || installation.Inverter is not { } inverter)
        {
            return allowed;
        }

        // A battery never pushes solar out of the inverter.
        var left = inverter[h].After(BehindInverter(h) - stores[s].Flows[h]);
        return allowed.Within(Math.Min(0, left.Excess), left.Flows.High);
    }

    private double Curtail(int h, double net, double leastFlow)
    {
        var wanted = Math.Max(installation.Connection[h].Low, leastFlow);
        foreach (var store in stores)
        {
            wanted = Math.Min(wanted, store.Terms.MeterRange(Interval.All, store.Flows[h]).High);
        }

        var possible = new Interval(0, installation.Generation[h]);
        if (installation.Inverter?[h].After(BehindInverter(h)) is { } inverter)
        {
            possible = new(inverter.Curtailed.Low, possible.High - inverter.Curtailable + inverter.Curtailed.High);
        }

        return possible.Clamp(wanted - net);
    }

    private double BehindInverter(int h) => stores.Sum(store => store.Terms.IsBehindInverter ? store.Flows[h] : 0);

    private DeviceSchedule Planned(HomeDevice device) =>
        plan?.Devices.FirstOrDefault(schedule => schedule.Device.Name == device.Name)
        ?? throw new ArgumentException($"There is no plan for '{device.Name}'.");
}
