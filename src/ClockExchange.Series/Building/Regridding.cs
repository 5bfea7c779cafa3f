using NodaTime;

namespace ClockExchange.Series;

/// <summary>Cuts a series into other intervals. Energy is shared out by time, and anything else is averaged over time.</summary>
public static class Regridding
{
    /// <summary>The series in slots that start at each local midnight. A slot of a day follows the clock changes.</summary>
    /// <exception cref="InputException">There would be too many slots.</exception>
    public static TimeSeries InSlots(TimeSeries series, Duration slot, SeriesLimits? limits = null)
    {
        var most = (limits ?? new()).Intervals;
        if ((series.End - series.Start) / slot > most)
        {
            throw new InputException(Invariant($"{series.Path}: the series would have more than the limit of {most:N0} slots."));
        }

        var bounds = new List<long>();
        var day = new DeliveryDay(series.Start.InZone(series.Zone).Date, series.Zone, slot);
        for (; day.IsSkipped || day.Start < series.End; day = day.Next)
        {
            var count = day.IsSkipped ? 0 : Math.Ceiling((day.End - day.Start) / slot);
            count = slot >= Duration.FromDays(1) ? Math.Min(count, 1) : count;
            bounds.AddRange(Enumerable.Range(0, (int)count).Select(k => day.StartOf(k).ToUnixTimeSeconds()));
        }

        bounds.Add(day.Start.ToUnixTimeSeconds());
        var first = bounds.FindLastIndex(bound => bound <= series.Start.ToUnixTimeSeconds());
        var last = bounds.FindIndex(bound => bound >= series.End.ToUnixTimeSeconds());
        return series.With(series.Name, Onto(series, bounds[first..(last + 1)]), Notes(series));
    }

    /// <summary>One series less another, in the intervals that both their bounds make.</summary>
    internal static TimeSeries Subtract(TimeSeries plus, TimeSeries minus) => Combine(plus, minus, " - ", (a, b) => a - b);

    internal static TimeSeries Add(TimeSeries one, TimeSeries other) => Combine(one, other, " + ", (a, b) => a + b);

    private static TimeSeries Combine(TimeSeries one, TimeSeries other, string sign, Func<double, double, double> combine)
    {
        if (one.Unit.Quantity != Quantity.Energy || one.Unit.Name != other.Unit.Name)
        {
            throw new InputException($"{one.Path}: only energy can be netted, but {one.Name} is in {one.Unit.Name}, "
                + $"and {other.Name} in {other.Unit.Name}.");
        }

        List<long> bounds = [.. Bounds(one).Union(Bounds(other)).Order()];
        var readings = Onto(one, bounds).Zip(Onto(other, bounds), (a, b) => a with
        {
            Value = combine(a.Value, b.Value),
            Quality = a.Quality > b.Quality ? a.Quality : b.Quality,
        });
        return one.With(one.Name + sign + other.Name, [.. readings], [.. Notes(one).Union(Notes(other))]);

        static IEnumerable<long> Bounds(TimeSeries series) =>
            series.Readings().Select(reading => reading.Start).Append(series.End.ToUnixTimeSeconds());
    }

    /// <summary>The new intervals do not say which were filled, so a warning does.</summary>
    private static string[] Notes(TimeSeries series) =>
        [.. series.Warnings, .. series.FilledNote(series.Start, series.End, series.Zone)];

    private static List<IntervalValue> Onto(TimeSeries series, List<long> bounds)
    {
        List<IntervalValue> source = [.. series.Readings()];
        var isEnergy = series.Unit.Quantity == Quantity.Energy;
        var result = new List<IntervalValue>(bounds.Count);
        var first = 0;
        foreach (var (from, to) in bounds.Zip(bounds.Skip(1)))
        {
            var value = from < source[0].Start || to > source[^1].End ? double.NaN : 0;
            var quality = ReadingQuality.Measured;
            while (first < source.Count && source[first].End <= from)
            {
                first++;
            }

            for (var i = first; i < source.Count && source[i].Start < to; i++)
            {
                double shared = Math.Min(source[i].End, to) - Math.Max(source[i].Start, from);
                value += source[i].Value * (shared / (isEnergy ? source[i].Length : to - from));
                quality = source[i].Quality > quality ? source[i].Quality : quality;
            }

            result.Add(new(from, to, value, result.Count) { Quality = quality });
        }

        return result;
    }
}
