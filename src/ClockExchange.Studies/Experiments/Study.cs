using ClockExchange.Scenarios;
using ClockExchange.Scenarios.Instances;
using ClockExchange.Series;

namespace ClockExchange.Studies.Experiments;

/// <summary>One of the paper's experiments: the same measurements on each of many markets.</summary>
public abstract class Study
{
    public static IReadOnlyList<Study> All { get; } =
        [new TradesStudy(), new SequentialStudy(), new DualityStudy(), new ConvergenceStudy(), new IncentivesStudy()];

    /// <summary>Its name on the command line, and that of its files.</summary>
    public abstract string Name { get; }

    public abstract string Title { get; }

    /// <summary>Whether its markets trade flexibility.</summary>
    public virtual bool IsJoint => false;

    /// <summary>The sizes of the markets that it draws.</summary>
    protected abstract (int Slots, int Members)[] Sizes { get; }

    public bool Takes(Scenario market) => !IsJoint || market.Products.Any(product => product.Kind == ProductLayout.Flexibility);

    public Scenario[] Draw(StudySettings settings)
    {
        var sizes = (settings.Members?.Select(members => (Sizes[0].Slots, Members: members)) ?? Sizes)
            .Select(size => (Slots: settings.Slots ?? size.Slots, size.Members)).Distinct().ToList();
        if (settings.Markets * sizes.Sum(size => (double)size.Slots * size.Members) > InputLimits.Volumes)
        {
            throw new InputException(
                $"The markets to draw pass the limit of {InputLimits.Volumes} markets times members times slots.");
        }

        Func<int, int, long, Scenario> draw = IsJoint ? InstanceGenerator.FlexibilityMarket : InstanceGenerator.EnergyMarket;
        return
        [
            .. from size in sizes
               from number in Enumerable.Range(0, settings.Markets)
               select draw(size.Slots, size.Members, settings.Seed + number),
        ];
    }

    /// <summary>Measures the markets on all threads. The result keeps their order.</summary>
    /// <param name="markets">The markets.</param>
    /// <param name="settings">The settings.</param>
    /// <param name="progress">Takes the number of markets done.</param>
    /// <param name="cancellation">Stops the work.</param>
    public StudyResult Run(Scenario[] markets, StudySettings settings, Action<int> progress, CancellationToken cancellation)
    {
        var found = new Observation[markets.Length][];
        var (taken, done) = (0, 0);

        // Each thread takes the largest market left, so that none is still busy long after the others.
        int[] order = [.. Enumerable.Range(0, markets.Length).OrderByDescending(
            i => markets[i].Members.Length * markets[i].Products.Length)];
        Cores.For(markets.Length, settings.Threads, _ =>
        {
            var i = order[Interlocked.Increment(ref taken) - 1];
            found[i] = [.. Observe(markets[i], settings, cancellation).Select(each => each with { Market = markets[i].Name })];
            progress(Interlocked.Increment(ref done));
        }, cancellation);
        return new(
            this,
            [.. Complete([.. found.SelectMany(observations => observations)])],
            [.. markets.Where((_, i) => found[i].Length == 0).Select(market => market.Name)]);
    }

    protected static string SizeOf(Scenario market) => $"{market.Products.Length} × {market.Members.Length}";

    /// <summary>Measures one market. It yields nothing for one that must balance strictly and cannot.</summary>
    protected abstract IEnumerable<Observation> Observe(Scenario market, StudySettings settings, CancellationToken cancellation);

    /// <summary>Adds what can be said only once all markets are done.</summary>
    protected virtual IEnumerable<Observation> Complete(Observation[] observations) => observations;
}

/// <summary>What a study found, and the names of the markets that it left out because they cannot balance.</summary>
public sealed record StudyResult(Study Study, Observation[] Observations, string[] LeftOut)
{
    public Point[] Points { get; } = Point.Summarise(Observations);
}
