namespace ClockExchange.Series;

/// <summary>What the other columns of a meter's file show about one of them.</summary>
/// <param name="file">The file.</param>
/// <param name="column">The column in question.</param>
/// <param name="unit">Its unit.</param>
/// <param name="readings">Its rows in time order.</param>
internal sealed class Neighbours(SeriesFile file, ValueColumn column, Unit unit, List<IntervalValue> readings)
{
    /// <summary>A meter has fewer columns than this. A wider file is one of many homes.</summary>
    private const int MostColumns = 24;

    /// <summary>Values follow a counter's steps if they differ from them by less than this share of their sum.</summary>
    private const double Fit = 0.03;

    /// <summary>With one side, they must fit this many times better than with the other.</summary>
    private const double Contrast = 4;
    private const int FewestRows = 6;

    /// <summary>How sure it is that a column that never falls stands among the counters of a meter.</summary>
    public CounterEvidence AreCounters()
    {
        var counters = Counters().Where(other => other.Column.Unit?.Text == column.Unit?.Text).ToList();

        // Beside a counter that is named as one, or whose steps these values are, they are the energy of each interval.
        counters.RemoveAll(other => Counter.IsNamed(other.Column.FullName) && !Counter.IsNamed(column.FullName));
        var areSteps = counters.Exists(other => Misfit(other.Readings, StampSide.End, scale: 1) < Fit);
        return areSteps ? CounterEvidence.None : counters.Select(other => other.Evidence).DefaultIfEmpty().Max();
    }

    /// <summary>A counter, read at each stamp, whose step up to that stamp is the value. The stamps are then ends.</summary>
    public ValueColumn? CounterShowingEnds()
    {
        var candidates = readings.Count < FewestRows ? [] : Counters();
        foreach (var (other, counts, _) in candidates)
        {
            var scale = Scale(counts);
            var misfit = Misfit(counts, StampSide.End, scale);
            if (misfit < Fit && Misfit(counts, StampSide.Start, scale) > Math.Max(Fit, Contrast * misfit))
            {
                return other;
            }
        }

        return null;
    }

    private IEnumerable<(ValueColumn Column, List<IntervalValue> Readings, CounterEvidence Evidence)> Counters() =>
        from other in file.Values.Length <= MostColumns ? file.Values : []
        where other != column && other.Problem is null && other.Unit is null or { Quantity: Quantity.Energy, IsPower: false }
        let counts = readings.ConvertAll(reading => reading with { Value = other.Numbers[reading.Row] })
        let evidence = Counter.Recognise(counts, other.FullName, other.Unit ?? unit)
        where evidence != CounterEvidence.None
        select (other, counts, evidence);

    /// <summary>The usual ratio of a step to its value, which differs from 1 where the values are power.</summary>
    private double Scale(List<IntervalValue> counts)
    {
        var ratios = Pairs(counts, StampSide.End).Where(pair => pair.Value > 0).Select(pair => pair.Step / pair.Value).Order()
            .ToList();
        return ratios.Count > 0 ? ratios[ratios.Count / 2] : 0;
    }

    private double Misfit(List<IntervalValue> counts, StampSide side, double scale)
    {
        var pairs = Pairs(counts, side).ToList();
        var total = scale * pairs.Sum(pair => pair.Value);
        return total > 0 ? pairs.Sum(pair => Math.Abs(pair.Step - (scale * pair.Value))) / total : double.PositiveInfinity;
    }

    /// <summary>Each step of a counter with the value at its start or its end. A placeholder 0 makes no step.</summary>
    private IEnumerable<(double Step, double Value)> Pairs(List<IntervalValue> counts, StampSide side) =>
        from i in Enumerable.Range(1, counts.Count - 1)
        let step = counts[i].Value - counts[i - 1].Value
        let value = readings[side == StampSide.End ? i : i - 1].Value
        where counts[i - 1].Value > 0 && step >= 0 && !double.IsNaN(value)
        select (step, value);
}
