using System.Runtime.InteropServices;
using NodaTime;

namespace ClockExchange.Series;

/// <summary>A row's value and when it applies, in Unix seconds. Until its length is known it ends where it starts.</summary>
public readonly record struct IntervalValue(long Start, long End, double Value, int Row)
{
    public ReadingQuality Quality { get; init; }

    public long Length => End - Start;
}

/// <summary>Rows in time order, each time once, and how many values had to be left out in a skipped hour.</summary>
internal sealed record Placement(List<IntervalValue> Readings, int Dropped, List<string> Warnings);

/// <summary>Puts rows in time order, across clock changes.</summary>
/// <param name="file">Has the rows.</param>
/// <param name="zone">Of the stamps that have no offset.</param>
/// <param name="dropsSkipped">
/// Whether a value in the skipped hour is left out. Otherwise only 0 is, and any other is refused.
/// </param>
/// <param name="lag">1 where an end stamp still shows the clock of its interval: 02:00, not 03:00, as summer time begins.</param>
internal sealed class Timeline(SeriesFile file, DateTimeZone zone, bool dropsSkipped, int lag)
{
    /// <summary>Rows are in no order if more than one step in this many goes against the rest.</summary>
    private const int StepsForAStray = 5;

    private readonly List<string> warnings = [];
    private (long From, long To, int Offset) steady;

    public Placement Place(int[] rows, double[] values)
    {
        var starts = file.Times.Starts;
        var ends = file.Times.Ends;
        var readings = new List<IntervalValue>(rows.Length);
        var skipped = new List<int>();
        var seenOnce = new HashSet<long>();
        (int Forward, int Back) steps = default;
        int? firstRepeated = null;
        foreach (var row in rows)
        {
            var (early, late) = Instants(starts[row]);
            if (early > late)
            {
                skipped.Add(row);
                continue;
            }

            var start = early;
            if (early != late)
            {
                steps = firstRepeated is null ? Directions(rows) : steps;

                // The first row with a repeated time is the earlier one, unless the newest rows come first.
                var isFirst = seenOnce.Add(early) || !seenOnce.Remove(early);
                start = isFirst == (steps.Forward >= steps.Back) ? early : late;
                firstRepeated ??= row;
            }

            readings.Add(new(start, ends is null ? start : EndOf(start, starts[row], ends[row]), values[row], row));
        }

        var dropped = Drop(skipped, values);
        if (readings.Count == 0)
        {
            throw file.Problem(rows[0], $"this time does not exist in {zone.Id}.");
        }

        if (firstRepeated is { } repeated && Math.Min(steps.Forward, steps.Back) > rows.Length / StepsForAStray)
        {
            warnings.Add(file.At(
                repeated, "the rows are in no order, so the first with a time in the repeated hour is taken for the earlier."));
        }

        // Most files are in order, with each time once.
        if (!AlwaysRises(CollectionsMarshal.AsSpan(readings)))
        {
            readings.Sort((one, other) => one.Start != other.Start ? one.Start.CompareTo(other.Start) : one.Row - other.Row);
            new RepeatedRows(file, zone, warnings).Merge(readings);
        }

        return new(readings, dropped, warnings);
    }

    private static bool AlwaysRises(ReadOnlySpan<IntervalValue> readings)
    {
        var i = 1;
        while (i < readings.Length && readings[i - 1].Start < readings[i].Start)
        {
            i++;
        }

        return i >= readings.Length;
    }

    private (int Forward, int Back) Directions(int[] rows)
    {
        var starts = file.Times.Starts;
        var forward = 0;
        var back = 0;
        for (var i = 1; i < rows.Length; i++)
        {
            var step = starts[rows[i]].Local - starts[rows[i - 1]].Local;
            forward += step > 0 ? 1 : 0;
            back += step < 0 ? 1 : 0;
        }

        return (forward, back);
    }

    /// <summary>Leaves out the rows in a skipped hour, and counts those that had a value.</summary>
    private int Drop(List<int> skipped, double[] values)
    {
        var valued = skipped.FindAll(row => !double.IsNaN(values[row]));
        if (valued.Count == 0)
        {
            return 0;
        }

        // A blank among them shows that the file knows of the change, and so keeps no one offset.
        var winter = zone.GetZoneInterval(Instant.FromUnixTimeSeconds(file.Times.Starts[valued[0]].Local)).StandardOffset;
        var fix = valued.Count < skipped.Count
            ? ""
            : Invariant($" If the file keeps one offset all year, give it, as in --file-zone {winter:m} or UTC.");
        var cause = $"this time does not exist in {zone.Id}, where the clocks go forward that night";
        if (!dropsSkipped && valued.FindIndex(row => values[row] != 0) is >= 0 and var at)
        {
            throw file.Problem(valued[at], $"{cause}.{fix}");
        }

        var lost = valued.Count == 1
            ? Invariant($"its {values[valued[0]]} is")
            : Invariant($"{valued.Count} such values, {valued.Sum(row => values[row]):G6} in all, are");
        warnings.Add(file.At(valued[0], $"{cause}, so {lost} left out.{fix}"));
        return valued.Count;
    }

    /// <summary>
    /// The instants that a stamp may mean. They differ in the repeated hour, and are reversed in the skipped one.
    /// </summary>
    private (long Early, long Late) Instants(Stamp stamp)
    {
        if (stamp.HasOffset)
        {
            return (stamp.Utc, stamp.Utc);
        }

        if (stamp.IsElapsed)
        {
            var counted = zone.AtStartOfDay(new LocalDate(1970, 1, 1).PlusDays(stamp.Day)).ToInstant().ToUnixTimeSeconds()
                + stamp.Second;
            return (counted, counted);
        }

        var local = stamp.Local;
        if (local >= steady.From && local < steady.To)
        {
            return (local - steady.Offset, local - steady.Offset);
        }

        var mapping = zone.MapLocal(Instant.FromUnixTimeSeconds(local - lag).InUtc().LocalDateTime);
        var early = mapping.EarlyInterval;

        // More than a day from any change, the offset need not be looked up again.
        steady = (
            early.HasStart ? early.Start.ToUnixTimeSeconds() + Stamp.WholeDay : long.MinValue,
            early.HasEnd ? early.End.ToUnixTimeSeconds() - Stamp.WholeDay : long.MaxValue,
            early.WallOffset.Seconds);
        return (local - early.WallOffset.Seconds, local - mapping.LateInterval.WallOffset.Seconds);
    }

    /// <summary>The first reading of the end that lies after the start, or the start if there is none.</summary>
    private long EndOf(long start, Stamp from, Stamp to)
    {
        if (file.Times.AreExact)
        {
            return to.Utc;
        }

        var dated = to.Day == Stamp.NoDay ? to with { Day = from.Day } : to;
        var (early, late) = Instants(dated);
        var end = early > start ? early : late;

        // Some publishers write the first of the repeated hours as 02:00 to 03:00, like the second.
        var onClock = dated.Local - from.Local;
        if (!to.HasOffset && onClock is > 0 and <= Stamp.Hour)
        {
            end = start + onClock;
        }

        if (end <= start && (to.Day == Stamp.NoDay || (to.Day == from.Day && to.Second == 0)))
        {
            end = Instants(to with { Day = from.Day + 1 }).Early;
        }

        if (end <= start)
        {
            return start;
        }

        // An end such as 00:14:59 or 00:14 is the last moment inside its interval.
        if ((end - start) % 60 == 59)
        {
            return end + 1;
        }

        return (end - start) % 300 == 240 ? end + 60 : end;
    }
}
