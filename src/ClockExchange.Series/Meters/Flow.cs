namespace ClockExchange.Series;

/// <summary>A series that was found in a file.</summary>
/// <param name="Path">The file.</param>
/// <param name="Options">What a reference to it must say.</param>
/// <param name="Series">Its values, with no gap filled.</param>
/// <param name="Role">What it is to its household. For a price, whether it is that of an import or an export.</param>
public sealed record Flow(string Path, SeriesOptions Options, TimeSeries Series, FlowRole? Role)
{
    /// <summary>Two series whose sums differ by less than this share are the same energy.</summary>
    private const double SameShare = 0.03;

    public string? MeterId { get; init; }

    /// <summary>Its household, where the file holds several or names them.</summary>
    public string? Owner { get; init; }

    /// <summary>What its header has besides general words. It names the household if the file's name does not.</summary>
    public string OwnWords { get; init; } = "";

    /// <summary>The one phase that it is of, or nothing.</summary>
    public string Phase { get; init; } = "";

    /// <summary>
    /// Whether nothing names its role, which follows from its being the meter's only series and from its shape.
    /// </summary>
    public bool IsRoleAssumed { get; init; }

    /// <summary>Whether it is a metering point in a community's report.</summary>
    public bool IsReported { get; init; }

    /// <summary>The part of it that the grid operator allocated within the community.</summary>
    public TimeSeries? Shared { get; init; }

    /// <summary>The usual seconds in an interval.</summary>
    public long Interval { get; } = Series.Readings().CountBy(reading => reading.Length).MaxBy(length => length.Value).Key;

    /// <summary>
    /// Among series of the same energy the least is used: the finest, then energy before power, then a counter.
    /// </summary>
    public (long, bool, bool) Preference => (Interval, Series.Unit.IsPower, Series.IsFromCounter);

    /// <summary>Whether two series add up to the same over the time that both have values for.</summary>
    public bool AgreesWith(Flow other)
    {
        var (own, others) = SumsBeside(other);
        return own > 0 && Math.Abs(own - others) <= SameShare * own;
    }

    public bool Overlaps(Flow other) => Series.Start < other.Series.End && other.Series.Start < Series.End;

    /// <summary>Whether its values are those of another for each hour, as 4 kW is 1 kWh in a quarter-hour.</summary>
    internal bool IsPowerOf(Flow energy)
    {
        var factor = (double)Stamp.Hour / Interval;
        var pairs = Series.Readings()
            .Zip(energy.Series.Readings(), (own, other) => (Own: own.Value, Scaled: factor * other.Value))
            .Where(pair => !double.IsNaN(pair.Own + pair.Scaled));
        return factor > 1 && energy.Interval == Interval && pairs.DistinctBy(pair => pair.Own).Skip(2).Any()
            && pairs.Sum(pair => Math.Abs(pair.Own - pair.Scaled)) < SameShare * pairs.Sum(pair => pair.Own);
    }

    /// <summary>Whether it is nowhere below another, as a total is never below one of its parts.</summary>
    internal bool Contains(Flow other)
    {
        const double Rounding = 0.002;
        return Overlaps(other) && !Regridding.Subtract(Series, other.Series).Readings().Any(reading => reading.Value < -Rounding);
    }

    private (double Own, double Others) SumsBeside(Flow other)
    {
        // Half the sum and half the difference give each series back, with a gap wherever either has one.
        var sum = Known(Regridding.Add(Series, other.Series));
        var difference = Known(Regridding.Subtract(Series, other.Series));
        return ((sum + difference) / 2, (sum - difference) / 2);

        static double Known(TimeSeries series) => series.Readings().Select(reading => reading.Value).Where(double.IsFinite).Sum();
    }
}
