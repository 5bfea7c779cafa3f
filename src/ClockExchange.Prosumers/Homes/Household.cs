using ClockExchange.Solvers;

namespace ClockExchange.Prosumers.Homes;

/// <summary>
/// Several devices behind one meter. Its package is the part of the meter's flow that it trades locally, and its own supplier
/// takes the rest. A package's value is minus the supplier's bill, the local fee, the discomfort and the cost of the days ahead.
/// </summary>
public sealed class Household : IDevice
{
    private readonly Installation installation;
    private readonly Dispatch alone;
    private readonly Mixing mixing;
    private readonly ProductIndex index;

    /// <exception cref="NoScheduleException">What cannot be moved or curtailed does not fit through the connection.</exception>
    public Household(HouseholdTerms terms)
    {
        Terms = terms;
        index = ProductIndex.Of(terms.Products);
        var bare = new Installation(terms);
        var wanted = FittedHome.Wanted(bare, terms.SlotHours);
        var fitted = Fit(bare, wanted) ?? throw FittedHome.Overload(bare, terms.SlotHours);
        installation = fitted.Installation;
        alone = fitted.Alone;
        mixing = new(terms, installation);
        Warnings = [.. fitted.Explain(wanted)];
        Limits = FindLimits();
        var tariff = terms.Products.Select(product => product.Band).ToArray();
        for (var h = 0; h < terms.Slots; h++)
        {
            tariff[index.Energy(h)] = terms.Tariff[h].Registered(alone.Meter[h]);
        }

        Alone = new(AsPackage(alone.Meter), tariff) { Gap = alone.Gap };
    }

    public HouseholdTerms Terms { get; }

    /// <summary>What a device was asked for and cannot do. Each starts with the device's name.</summary>
    public ImmutableArray<string> Warnings { get; }

    public VolumeLimits Limits { get; }

    public PlanAlone Alone { get; }

    public bool IsConvex => mixing.IsAcceptable;

    public bool AnswersSteps => true;

    /// <summary>Whether nothing counts for it but what its package costs. Its supplier must then have no part in its answers.</summary>
    public bool CaresOnlyForCost =>
        Enumerable.Range(0, Terms.Slots).All(mixing.TradesAllLocally)
        && installation.Peaks.Length == 0
        && Array.TrueForAll(installation.Runs, run => run.CostsAhead is null)
        && Array.TrueForAll(
            installation.Stores, store => store.Terms is { Wear: 0, Discomfort: 0, EndWorth: null or { Corners.Length: 1 } });

    /// <summary>Its best day without the market.</summary>
    public HouseholdPlan PlanAlone() => Describe(alone, new double[Terms.Slots]);

    public void Answer(ReadOnlySpan<double> prices, Span<double> package) => Answer(new Prices([], prices, prices), package, []);

    /// <summary>Answers prices that may step up at a target volume. The answer is never worse than its plan alone.</summary>
    /// <returns>The most money by which another answer could be better; 0 if this one is proven best.</returns>
    public double Answer(Quote quote, Span<double> package) => Answer(quote, [], package, []);

    /// <inheritdoc cref="Answer(Quote, Span{double})"/>
    /// <param name="quote">The market's prices.</param>
    /// <param name="meterPrices">For each slot, a price on the meter's whole flow, whoever supplies it; or none.</param>
    /// <param name="package">Takes the answer.</param>
    /// <param name="meter">Takes the meter's flow in each slot, unless it is empty.</param>
    public double Answer(Quote quote, ReadOnlySpan<double> meterPrices, Span<double> package, Span<double> meter) =>
        Answer(new Prices(quote.Target.AsSpan(), quote.Below.AsSpan(), quote.Above.AsSpan(), meterPrices), package, meter);

    /// <summary>The cheapest way to run the devices with this package awarded.</summary>
    /// <exception cref="NoScheduleException">The devices cannot take or deliver the package.</exception>
    public HouseholdPlan Schedule(ReadOnlySpan<double> package) => Schedule(Awarded(package, mixing.MayLeaveSurplus));

    /// <summary>The same, but the meter follows these flows, if any, as nearly as it can, and errs downwards.</summary>
    public HouseholdPlan Schedule(ReadOnlySpan<double> package, ReadOnlySpan<double> meter) =>
        Schedule(Awarded(package, mixing.MayLeaveSurplus) with { Meter = meter.IsEmpty ? null : meter.ToArray() });

    public double Value(ReadOnlySpan<double> package) => Value(Schedule(package), package);

    public double ValueOfAnswer(ReadOnlySpan<double> package) => Value(Schedule(Awarded(package, mayLeaveSurplus: false)), package);

    /// <summary>The value of a package that is run by this plan.</summary>
    public double Value(HouseholdPlan plan, ReadOnlySpan<double> package)
    {
        var fee = 0.0;
        for (var h = 0; h < Terms.Slots; h++)
        {
            fee += Terms.Energy(h).LocalFee * Math.Max(0, package[index.Energy(h)]);
        }

        return -(plan.SupplierCost + plan.Discomfort + fee + plan.CostAhead);
    }

    public Linear[] AddTo(Model model) => AddWithMeter(model).Package;

    public Linear[] AddWithinBands(Model model) => TradeModel.Add(model, Terms, installation, withinBands: mixing).Package;

    /// <summary>The same as <see cref="AddTo"/>, with the meter's flow in each slot.</summary>
    public (Linear[] Package, Linear[] Meter) AddWithMeter(Model model) => TradeModel.Add(model, Terms, installation, withinBands: null);

    private FittedHome? Fit(Installation bare, StoreTerms[] wanted)
    {
        var atSupplier = Terms.AtSupplier();
        if (Terms.Ahead is { } ahead
            && MidnightValues.Apply(Terms, ahead, bare, wanted) is { } farsighted
            && Planner.Plan(farsighted, atSupplier) is { } plan)
        {
            return new(farsighted, plan);
        }

        return FittedHome.Of(bare, wanted, each => Planner.Plan(each, atSupplier));
    }

    private VolumeLimits FindLimits()
    {
        var least = new double[index.Count];
        var most = new double[index.Count];
        for (var h = 0; h < Terms.Slots; h++)
        {
            var flows = installation.PossibleFlows(h);
            least[index.Energy(h)] = Math.Min(0, flows.Low);
            most[index.Energy(h)] = Math.Max(0, flows.High);
        }

        return new(least, most);
    }

    private double Answer(Prices prices, Span<double> package, Span<double> meter)
    {
        var terms = new MeterTerms[Terms.Slots];
        for (var h = 0; h < terms.Length; h++)
        {
            terms[h] = QuoteAt(h, prices).AtMeter(installation.Connection[h], prices.OnMeter.IsEmpty ? 0 : prices.OnMeter[h]);
        }

        var dispatch = Planner.Answer(installation, terms, alone) ?? throw FittedHome.Overload(installation, Terms.SlotHours);
        package.Clear();
        for (var h = 0; h < terms.Length; h++)
        {
            package[index.Energy(h)] = QuoteAt(h, prices).Local(dispatch.Meter[h]);
        }

        dispatch.Meter.AsSpan(0, meter.Length).CopyTo(meter);
        return dispatch.Gap;
    }

    private SlotQuote QuoteAt(int h, in Prices prices)
    {
        var j = index.Energy(h);
        var target = prices.Target.IsEmpty ? 0 : prices.Target[j];
        return new(target, prices.Below[j], prices.Above[j], Terms.Products[j].LocalFee, Terms.Tariff[h]);
    }

    private AwardTerms Awarded(ReadOnlySpan<double> package, bool mayLeaveSurplus) =>
        new(Terms.AtSupplier(), package[index.EnergyRange].ToArray(), mayLeaveSurplus);

    private HouseholdPlan Schedule(AwardTerms day) => Describe(day.Plan(installation, alone), day.Volumes);

    private HouseholdPlan Describe(Dispatch dispatch, double[] awarded)
    {
        var meter = dispatch.Meter;
        var energy = Terms.Tariff.Select((prices, h) => prices.Cost(meter[h] - awarded[h])).Sum();
        var discomfort = installation.Stores.Select((store, s) => store.Discomfort(dispatch.Flows[s])).Sum();
        var reader = new DispatchReader(installation, dispatch);
        return new(meter, energy + Terms.Charges(meter), discomfort, [.. Terms.Devices.Select(device => device.ScheduleIn(reader))])
        {
            CostAhead = CostAhead(dispatch),
            Peak = Terms.PeakAfter(meter),
        };
    }

    private double CostAhead(Dispatch dispatch)
    {
        var stores = installation.Stores.Select((store, s) => store.CostAhead(dispatch.Flows[s])).Sum();
        var runs = installation.Runs.Select((run, r) => run.CostAhead(dispatch.Starts[r])).Sum();

        // What it pays today for a peak that a later day would reach anyway, that day saves.
        var billed = Terms.Peaks.Sum(peak => peak.PerSlot(Terms.SlotHours).Cost(dispatch.Meter));
        return stores + runs + installation.Peaks.Sum(peak => peak.Cost(dispatch.Meter)) - billed;
    }

    private double[] AsPackage(double[] energy)
    {
        var package = new double[index.Count];
        energy.CopyTo(package.AsSpan(index.EnergyRange));
        return package;
    }

    /// <summary>The lists of a <see cref="Quote"/>, and the prices on the meter's flow.</summary>
    private readonly ref struct Prices(
        ReadOnlySpan<double> target, ReadOnlySpan<double> below, ReadOnlySpan<double> above, ReadOnlySpan<double> onMeter = default)
    {
        public ReadOnlySpan<double> Target { get; } = target;

        public ReadOnlySpan<double> Below { get; } = below;

        public ReadOnlySpan<double> Above { get; } = above;

        public ReadOnlySpan<double> OnMeter { get; } = onMeter;
    }
}
