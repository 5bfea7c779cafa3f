namespace ClockExchange.Studies.Experiments;

/// <summary>How a measure is shown, besides in the tables.</summary>
public enum Display
{
    Lines,
    LogarithmicLines,
    Bars,
    StackedBars,
    TableOnly,

    /// <summary>It differs from run to run, so it is kept apart from what a seed repeats.</summary>
    Timing,
}

/// <summary>Something that a study measures, and one panel of its figure.</summary>
/// <param name="Name">What is measured.</param>
/// <param name="Unit">Its unit. With <see cref="Share"/> it is a fraction, which people are shown in percent.</param>
/// <param name="Over">What it is measured against, such as the round.</param>
/// <param name="Display">How it is shown.</param>
public sealed record Measure(string Name, string Unit, string Over, Display Display)
{
    public const string Share = "fraction";

    public Observation Of(string series, double at, double value) => new(this, series, Invariant($"{at}"), value);

    public Observation Of(string series, string at, double value) => new(this, series, at, value);
}

/// <summary>One value from one market.</summary>
/// <param name="Measure">What it measures.</param>
/// <param name="Series">The line or bar that it belongs to, such as a price rule.</param>
/// <param name="At">Where on that line: a number, unless the measure is shown as bars or only in tables.</param>
/// <param name="Value">The value.</param>
public sealed record Observation(Measure Measure, string Series, string At, double Value)
{
    public string Market { get; init; } = "";
}

/// <summary>The mean and the sample standard deviation, over markets, of one point.</summary>
public sealed record Point(Measure Measure, string Series, string At, double Mean, double Deviation, int Markets)
{
    public static Point[] Summarise(IEnumerable<Observation> observations) =>
    [
        .. from observation in observations
           group observation by observation.Measure into measure
           orderby measure.Key.Display is Display.TableOnly or Display.Timing
           from series in measure.GroupBy(observation => observation.Series)
           from point in series.GroupBy(observation => observation.At, observation => observation.Value)
           let count = point.Count()
           let mean = point.Average()
           let squares = point.Sum(value => (value - mean) * (value - mean))
           select new Point(measure.Key, series.Key, point.Key, mean, Math.Sqrt(squares / Math.Max(1, count - 1)), count),
    ];
}
