using System.Text.Json.Nodes;
using ClockExchange.Prosumers.Homes;
using ClockExchange.Protocol;
using ClockExchange.Series;

namespace ClockExchange.Agent.Evcc;

/// <summary>
/// A household in the terms of evcc's optimiser, which plans batteries around a given demand and yield. It knows no times at a
/// plug and no heat, so every other device keeps to the household's plan alone and counts as demand.
/// </summary>
internal sealed class EvccHome
{
    private const double WattsInKilowatt = 1000;

    private readonly ImmutableArray<DeviceSchedule> alone;
    private readonly Battery[] batteries;
    private readonly double[] demand;
    private readonly double[] yield;

    public EvccHome(Household household)
    {
        Check(household.Terms);
        alone = household.PlanAlone().Devices;
        var devices = alone.Select(each => AsSeen(each, looksAhead: household.Terms.Ahead is not null));
        Household = new(household.Terms with { Devices = [.. devices], Ahead = null });
        batteries = [.. Terms.Devices.OfType<Battery>()];
        demand = Sum(Terms.Devices.OfType<Load>().Select(load => load.Energy));
        yield = Sum(Terms.Devices.OfType<Generator>().Select(generator => generator.Energy));
        Tariff = new([.. Terms.Tariff.Select(prices => prices.Import)], [.. Terms.Tariff.Select(prices => prices.Export)]);
    }

    /// <summary>The household that the optimiser sees.</summary>
    public Household Household { get; }

    public MeterPrices Tariff { get; }

    public IEnumerable<string> FixedDevices => alone.Where(each => !IsPlanned(each.Device)).Select(each => each.Device.Name);

    private HouseholdTerms Terms => Household.Terms;

    /// <exception cref="InputException">The optimiser cannot plan this household.</exception>
    public static void Check(HouseholdTerms home)
    {
        if (double.IsFinite(home.InverterLimit) || home.ImportLimits is not null || home.ExportLimits is not null)
        {
            throw new InputException("evcc's optimiser knows no 'inverterLimit', and no limit that changes during the day.");
        }

        var efficiencies = home.Devices.OfType<Battery>().Select(battery => battery.Efficiency).Distinct().Count();
        if (efficiencies != 1)
        {
            throw new InputException(efficiencies == 0
                ? "evcc's optimiser plans batteries, and this household has none. Leave out --evcc."
                : "evcc's optimiser takes one 'efficiency' for all batteries, but those of this household differ.");
        }
    }

    public JsonObject Request(MeterPrices prices)
    {
        var grid = new JsonObject();
        foreach (var (field, limit) in new[] { ("p_max_imp", Terms.ImportLimit), ("p_max_exp", Terms.ExportLimit) })
        {
            if (double.IsFinite(limit))
            {
                grid[field] = limit * WattsInKilowatt;
            }
        }

        // A car that gives energy back can make the demand negative, which the optimiser takes only as yield.
        var seconds = (int)Math.Round(Terms.SlotHours * 3600);
        return new()
        {
            ["grid"] = grid,
            ["batteries"] = new JsonArray([.. batteries.Select(Describe)]),
            ["time_series"] = new JsonObject
            {
                ["dt"] = new JsonArray([.. demand.Select(_ => (JsonNode)seconds)]),
                ["gt"] = List(demand.Select(energy => Math.Max(0, energy) * WattsInKilowatt)),
                ["ft"] = List(yield.Zip(demand, (made, used) => (made + Math.Max(0, -used)) * WattsInKilowatt)),
                ["p_N"] = List(prices.Buying.Select(price => price / WattsInKilowatt)),
                ["p_E"] = List(prices.Selling.Select(price => price / WattsInKilowatt)),
            },
            ["eta_c"] = batteries[0].Efficiency,
            ["eta_d"] = batteries[0].Efficiency,
        };
    }

    /// <exception cref="OptimiserException">The reply is no schedule that this household can run.</exception>
    public EvccPlan Read(EvccReply reply)
    {
        if (reply.LimitViolations is { GridImportLimitExceeded: true })
        {
            throw new OptimiserException("The schedule of evcc's optimiser takes more than the connection allows.");
        }

        if (reply.Batteries is not { } planned || planned.Length != batteries.Length)
        {
            throw new OptimiserException($"The reply of evcc's optimiser does not hold the {batteries.Length} batteries asked for.");
        }

        var flows = planned.Select(battery => Net(battery?.ChargingPower, battery?.DischargingPower));
        return new(Net(reply.GridImport, reply.GridExport), [.. flows]);
    }

    /// <summary>How the devices run under a plan, with this much of the meter's flow traded locally.</summary>
    public HouseholdPlan Schedule(EvccPlan plan, double[] award)
    {
        var meter = (double[])plan.Meter.Clone();
        var stores = batteries.Select((battery, b) => Run(battery, plan.Batteries[b], meter)).ToDictionary(each => each.Device.Name);
        var stored = Sum(stores.Values.Select(store => store.Flows));
        double UsedShare(int slot) =>
            yield[slot] > 0 ? Math.Clamp((demand[slot] + stored[slot] - meter[slot]) / yield[slot], 0, 1) : 0;
        var schedules = alone.Select(each => each.Device switch
        {
            Battery battery => stores[battery.Name],
            Generator roof => new DeviceSchedule(roof, [.. roof.Energy.Select((energy, slot) => 0 - (energy * UsedShare(slot)))]),
            _ => each,
        });
        return new(meter, SupplierCost(meter, award), Discomfort: 0, [.. schedules]) { Peak = Terms.PeakAfter(meter) };
    }

    public double SupplierCost(double[] meter, double[] award) =>
        Tariff.Cost(meter.Zip(award, (flow, traded) => flow - traded)) + Terms.Charges(meter);

    private static bool IsPlanned(HomeDevice device) => device is Load or Generator or Battery;

    /// <summary>The optimiser looks no further than midnight, so a battery must keep what the plan alone keeps for later.</summary>
    private static HomeDevice AsSeen(DeviceSchedule alone, bool looksAhead) => alone.Device switch
    {
        Battery battery when looksAhead => battery with { Final = Math.Min(battery.Capacity, alone.Carried!.Value) },
        _ => IsPlanned(alone.Device) ? alone.Device : new Load(alone.Device.Name, alone.Flows),
    };

    private static JsonArray List(IEnumerable<double> values) => new([.. values.Select(value => (JsonNode)value)]);

    /// <summary>A mix that nets charging against discharging loses less, so a battery may be full before its plan says.</summary>
    private static DeviceSchedule Run(Battery battery, double[] wanted, double[] meter)
    {
        var flows = new double[wanted.Length];
        var charges = new double[wanted.Length];
        var charge = battery.Initial;
        for (var slot = 0; slot < wanted.Length; slot++)
        {
            flows[slot] = Math.Min(wanted[slot], Math.Max(0, battery.Capacity - charge) / battery.Efficiency);
            meter[slot] -= wanted[slot] - flows[slot];
            charge += flows[slot] > 0 ? flows[slot] * battery.Efficiency : flows[slot] / battery.Efficiency;
            charges[slot] = charge;
        }

        return new(battery, flows, charges);
    }

    private JsonObject Describe(Battery battery)
    {
        var goals = new double[Terms.Slots];
        goals[^1] = battery.Final * WattsInKilowatt;
        return new()
        {
            ["s_capacity"] = battery.Capacity * WattsInKilowatt,
            ["s_min"] = battery.Floor * WattsInKilowatt,
            ["s_max"] = battery.Capacity * WattsInKilowatt,
            ["s_initial"] = battery.Initial * WattsInKilowatt,
            ["s_goal"] = List(goals),
            ["c_min"] = 0,
            ["c_max"] = battery.Power * WattsInKilowatt,
            ["d_max"] = (battery.DischargePower ?? battery.Power) * WattsInKilowatt,

            // The final charge is a goal, so what lies above it is worth nothing.
            ["p_a"] = 0,
            ["charge_from_grid"] = battery.GridCharge,
            ["discharge_to_grid"] = battery.GridDischarge,
        };
    }

    private double[] Net(double[]? taken, double[]? given)
    {
        if (taken?.Length != Terms.Slots || given?.Length != Terms.Slots)
        {
            throw new OptimiserException($"A list in the reply of evcc's optimiser does not have {Terms.Slots} slots.");
        }

        return [.. taken.Zip(given, (inward, outward) => (inward - outward) / WattsInKilowatt)];
    }

    private double[] Sum(IEnumerable<double[]> series) =>
        [.. Enumerable.Range(0, Terms.Slots).Select(slot => series.Sum(values => values[slot]))];
}
