using ClockExchange.Solvers;

namespace ClockExchange.Prosumers.Homes;

/// <summary>
/// Several devices behind one meter. Its package is the part of the meter's flow that it trades locally, and its own supplier
/// takes the rest. A package's value is minus the supplier's bill, the local fee and the discomfort.
/// </summary>
public sealed class Household : IDevice
{
    /// <summary>How far an awarded volume may be missed where it cannot be met exactly, since solvers round.</summary>
    private const double Slack = 5e-7;

    private readonly Premises premises;
    private readonly Dispatch alone;
    private readonly Mixing mixing;

    /// <exception cref="NoScheduleException">The load and the appliances alone do not fit through the connection.</exception>
    public Household(HouseholdTerms terms)
    {
        Terms = terms;
        StatefulDevice[] stateful = [.. terms.Devices.OfType<StatefulDevice>()];
        var wanted = Array.ConvertAll(stateful, device => device.Terms(terms.Slots, terms.SlotHours));
        premises = Build(Array.ConvertAll(wanted, store => store.Soften()));
        var plan = Planner.Plan(premises, Each(SupplierTerms));
        if (plan is null)
        {
            premises = Build(Rationing.Soften(premises, stateful, wanted));
            plan = Planner.Plan(premises, Each(SupplierTerms));
        }

        alone = plan ?? throw Overload();
        mixing = new(terms, premises);
        Warnings = [.. stateful.SelectMany((device, s) =>
            device.Explain(Shortfalls(wanted[s], s)).Select(text => $"{device.Name} {text}"))];
        var possible = Each(h => premises.PossibleFlows(h));
        Limits = new(
            Padded(possible.Select(flows => Math.Min(0, flows.Low))), Padded(possible.Select(flows => Math.Max(0, flows.High))));
        Alone = new(Padded(alone.Meter), [.. terms.Tariff, .. terms.Products.Skip(terms.Slots).Select(product => product.Band)]);
    }

    public HouseholdTerms Terms { get; }

    /// <summary>What a device was asked for and cannot do. Each starts with the device's name.</summary>
    public ImmutableArray<string> Warnings { get; }

    public VolumeLimits Limits { get; }

    public PlanAlone Alone { get; }

    public bool IsConvex => mixing.IsAcceptable;

    /// <summary>Its best day without the market.</summary>
    public HouseholdPlan PlanAlone() => Describe(alone, new double[Terms.Slots]);

    public void Answer(ReadOnlySpan<double> prices, Span<double> package)
    {
        var meter = new MeterTerms[Terms.Slots];
        for (var h = 0; h < meter.Length; h++)
        {
            var (buying, selling) = (prices[h] + Terms.Products[h].LocalFee, prices[h]);
            meter[h] =
                new(0, Math.Min(buying, Terms.Tariff[h].High), Math.Max(selling, Terms.Tariff[h].Low), premises.Connection);
        }

        var flows = (Planner.Plan(premises, meter) ?? throw Overload()).Meter;
        package.Clear();
        for (var h = 0; h < flows.Length; h++)
        {
            // At equal prices it trades locally, so that the market sees all that there is to match.
            var local = flows[h] > 0
                ? prices[h] <= Terms.Tariff[h].High - Terms.Products[h].LocalFee
                : prices[h] >= Terms.Tariff[h].Low;
            package[h] = local ? flows[h] : 0;
        }
    }

    /// <summary>The cheapest way to run the devices with this package awarded.</summary>
    /// <exception cref="NoScheduleException">The devices cannot take or deliver the package.</exception>
    public HouseholdPlan Schedule(ReadOnlySpan<double> package) => Schedule(package, mixing.MayLeaveSurplus);

    public double Value(ReadOnlySpan<double> package) => Value(Schedule(package), package);

    public double ValueOfAnswer(ReadOnlySpan<double> package) => Value(Schedule(package, mayLeaveSurplus: false), package);

    /// <summary>The value of a package that is run by this plan.</summary>
    public double Value(HouseholdPlan plan, ReadOnlySpan<double> package)
    {
        var fee = 0.0;
        for (var h = 0; h < Terms.Slots; h++)
        {
            fee += Terms.Products[h].LocalFee * Math.Max(0, package[h]);
        }

        return -(plan.SupplierCost + plan.Discomfort + fee);
    }

    public Linear[] AddTo(Model model) => TradeModel.Add(model, Terms, premises, withinBands: null);

    public Linear[] AddWithinBands(Model model) => TradeModel.Add(model, Terms, premises, withinBands: mixing);

    private Premises Build(StoreTerms[] stores) => new(
        Terms.Devices,
        Terms.Slots,
        Array.ConvertAll(stores, store => new Store(store)),
        new(-Terms.ExportLimit * Terms.SlotHours, Terms.ImportLimit * Terms.SlotHours));

    private MeterTerms SupplierTerms(int h) => new(0, Terms.Tariff[h].High, Terms.Tariff[h].Low, premises.Connection);

    private HouseholdPlan Schedule(ReadOnlySpan<double> package, bool mayLeaveSurplus)
    {
        var award = package[..Terms.Slots].ToArray();
        var dispatch = Planner.Plan(premises, Each(h => AwardTerms(h, award[h], mayLeaveSurplus, slack: 0)))
            ?? Planner.Plan(premises, Each(h => AwardTerms(h, award[h], mayLeaveSurplus, Slack)))
            ?? throw new NoScheduleException("the devices cannot take or deliver this package", overflows: true);
        return Describe(dispatch, award);
    }

    private MeterTerms AwardTerms(int h, double volume, bool mayLeaveSurplus, double slack)
    {
        var (terms, connection) = (SupplierTerms(h) with { Pivot = volume }, premises.Connection);
        return volume < -1e-9 ? terms with { Range = connection.Within(connection.Low, volume + slack) }
            : volume <= 1e-9 ? terms

            // What a netted mix leaves over may go to the supplier, but only as a last resort and never as a trade.
            : mayLeaveSurplus ? terms with { Below = -1e-7 * (Math.Abs(terms.Above) + 1e-3) }
            : terms with { Range = connection.Within(volume - slack, connection.High) };
    }

    private HouseholdPlan Describe(Dispatch dispatch, double[] award) => new(
        dispatch.Meter,
        Enumerable.Range(0, Terms.Slots).Sum(h => SupplierTerms(h).Cost(dispatch.Meter[h] - award[h])),
        premises.Stores.Select((store, s) => store.Discomfort(dispatch.Flows[s])).Sum(),
        Schedules.Of(Terms.Devices, premises, dispatch));

    private double[] Shortfalls(StoreTerms wanted, int store) =>
        Each(h => wanted.Slots[h].States.Low - premises.Stores[store].Slots[h].States.Low is > 1e-6 and var lack ? lack : 0);

    private NoScheduleException Overload()
    {
        var peak = premises.Net.Index().MaxBy(slot => slot.Item);
        var cause = peak.Item > premises.Connection.High
            ? Invariant($"in slot {peak.Index + 1} the load takes {peak.Item / Terms.SlotHours:G4} kW")
            : "the load and the appliances take too much power";
        return new(Invariant($"{cause}, and the connection allows {Terms.ImportLimit:G4} kW"), overflows: true);
    }

    private T[] Each<T>(Func<int, T> ofSlot) => [.. Enumerable.Range(0, Terms.Slots).Select(ofSlot)];

    private double[] Padded(IEnumerable<double> energy) => [.. energy, .. new double[Terms.Products.Length - Terms.Slots]];
}
