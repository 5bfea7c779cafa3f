using NodaTime;

namespace ClockExchange.Series;

/// <summary>Makes missing intervals explicit, and fills them on request.</summary>
internal static class Gaps
{
    /// <summary>The readings with an interval of no value wherever the file has no row.</summary>
    public static List<IntervalValue> Mark(SeriesFile file, List<IntervalValue> readings, SeriesLimits limits)
    {
        var limit = limits.Intervals;
        if (readings.Count <= limit && readings.Sum(reading => reading.Length) == readings[^1].End - readings[0].Start)
        {
            return readings;
        }

        var all = new List<IntervalValue>(readings.Count);
        foreach (var reading in readings)
        {
            if (all.Count > 0 && all[^1] is var last && last.End < reading.Start)
            {
                var missing = (reading.Start - last.End) / last.Length;
                if (missing > limits.Gap || all.Count + missing > limit)
                {
                    throw file.Problem(last.Row, reading.Row, missing > limits.Gap
                        ? Invariant($"are further apart than the limit of {limits.Gap:N0} intervals. Is a year mistyped?")
                        : Invariant($"take the series past the limit of {limit:N0} intervals."));
                }

                all.AddRange(Blanks(last.End, reading.Start, last.Length, last.Row));
            }

            all.Add(reading);
        }

        return all.Count <= limit
            ? all
            : throw file.Problem(Invariant($"the series has more than the limit of {limit:N0} intervals."));
    }

    public static IEnumerable<IntervalValue> Blanks(long from, long to, long length, int row = 0)
    {
        for (var start = from; start < to; start += length)
        {
            yield return new(start, Math.Min(start + length, to), double.NaN, row);
        }
    }

    /// <summary>Fills the gaps, out to the ends of the first and last day, and tells which readings were filled.</summary>
    public static bool[] Fill(List<IntervalValue> readings, GapFill fill, DateTimeZone zone, bool isEnergy)
    {
        var (first, last) = (readings[0], readings[^1]);
        readings.InsertRange(0, Blanks(Midnight(first.Start, 0), first.Start, first.Length));
        readings.AddRange(Blanks(last.End, Midnight(last.End - 1, 1), last.Length));
        var filled = new bool[readings.Count];
        for (var from = 0; (from = readings.FindIndex(from, reading => double.IsNaN(reading.Value))) >= 0;)
        {
            var next = readings.FindIndex(from, reading => !double.IsNaN(reading.Value));
            var (before, after) =
                (readings[from > 0 ? from - 1 : Math.Max(next, 0)], readings[next >= 0 ? next : Math.Max(from - 1, 0)]);
            for (; from < (next >= 0 ? next : readings.Count); from++)
            {
                var gap = readings[from];
                var share = fill == GapFill.Linear && after.Start > before.Start
                    ? (double)(gap.Start - before.Start) / (after.Start - before.Start)
                    : 0;
                var value = fill == GapFill.Zero ? 0 : Scaled(before, gap) + (share * (Scaled(after, gap) - Scaled(before, gap)));
                (readings[from], filled[from]) = (gap with { Value = value }, !double.IsNaN(value));
            }
        }

        return filled;

        double Scaled(IntervalValue known, IntervalValue gap) =>
            isEnergy ? known.Value * ((double)gap.Length / known.Length) : known.Value;

        long Midnight(long time, int days) =>
            zone.AtStartOfDay(Instant.FromUnixTimeSeconds(time).InZone(zone).Date.PlusDays(days)).ToInstant().ToUnixTimeSeconds();
    }
}
