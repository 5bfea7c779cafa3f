using NodaTime;

namespace ClockExchange.Series;

/// <summary>A row's value and when it applies, in Unix seconds. Until its length is known it ends where it starts.</summary>
public readonly record struct IntervalValue(long Start, long End, double Value, int Row)
{
    public long Length => End - Start;
}

/// <summary>Puts rows in time order, across clock changes.</summary>
/// <param name="file">Has the rows.</param>
/// <param name="zone">Of the stamps that have no offset.</param>
/// <param name="warnings">Takes what the user should know.</param>
/// <param name="lag">1 where an end stamp still shows the clock of its interval: 02:00, not 03:00, as summer time begins.</param>
internal sealed class Timeline(SeriesFile file, DateTimeZone zone, List<string> warnings, int lag = 0)
{
    private (long From, long To, int Offset) steady;

    /// <summary>The rows in order, each time once.</summary>
    public List<IntervalValue> Place(int[] rows, double[] values)
    {
        var (starts, ends) = (file.Times.Starts, file.Times.Ends);
        var (readings, seen) = (new List<IntervalValue>(rows.Length), new HashSet<long>());
        var (forward, back) = Directions(rows);
        foreach (var row in rows)
        {
            var (early, late) = Instants(starts[row]);
            if (early > late)
            {
                Skip(row, values[row]);
                continue;
            }

            // The first row with a repeated time is the earlier one, unless the newest rows come first.
            var start = early == late || (seen.Add(early) || !seen.Remove(early)) == (forward >= back) ? early : late;
            if (early != late && Math.Min(forward, back) > rows.Length / 5)
            {
                Warn(row, "the rows are in no order, so the first with a time in the repeated hour is taken for the earlier.");
            }

            readings.Add(new(start, ends is null ? start : EndOf(start, starts[row], ends[row]), values[row], row));
        }

        if (back > 0 || seen.Count > 0 || !IsSorted(readings))
        {
            readings.Sort((one, other) => one.Start != other.Start ? one.Start.CompareTo(other.Start) : one.Row - other.Row);
        }

        return readings.Count > 0 ? Merge(readings) : throw file.Problem(rows[0], $"this time does not exist in {zone.Id}.");
    }

    private static bool IsSorted(List<IntervalValue> readings)
    {
        var i = 1;
        while (i < readings.Count && readings[i - 1].Start <= readings[i].Start)
        {
            i++;
        }

        return i >= readings.Count;
    }

    private (int Forward, int Back) Directions(int[] rows)
    {
        var (forward, back) = (0, 0);
        for (var i = 1; i < rows.Length; i++)
        {
            var step = file.Times.Starts[rows[i]].Local - file.Times.Starts[rows[i - 1]].Local;
            (forward, back) = (forward + (step > 0 ? 1 : 0), back + (step < 0 ? 1 : 0));
        }

        return (forward, back);
    }

    private void Skip(int row, double value)
    {
        var cause = $"this time does not exist in {zone.Id}, where the clocks go forward that night";
        var winter = zone.GetZoneInterval(Instant.FromUnixTimeSeconds(file.Times.Starts[row].Local)).StandardOffset;
        var fix = Invariant($"If the file keeps one offset all year, give it, as in --file-zone {winter:m} or UTC.");
        if (value == 0)
        {
            Warn(row, $"{cause}, so its 0 is left out. {fix}");
        }
        else if (!double.IsNaN(value))
        {
            throw file.Problem(row, $"{cause}. {fix}");
        }
    }

    private void Warn(int row, string remark)
    {
        if (!warnings.Exists(warning => warning.EndsWith(remark, StringComparison.Ordinal)))
        {
            warnings.Add(file.At(row, remark));
        }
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

        var (early, late) = Instants(to.Day == Stamp.NoDay ? to with { Day = from.Day } : to);
        var end = early > start ? early : late;

        // Some publishers write the first of the repeated hours as 02:00 to 03:00, like the second.
        var onClock = (to.Day == Stamp.NoDay ? to with { Day = from.Day } : to).Local - from.Local;
        end = !to.HasOffset && onClock is > 0 and <= Stamp.Hour ? start + onClock : end;
        if (end <= start && (to.Day == Stamp.NoDay || (to.Day == from.Day && to.Second == 0)))
        {
            end = Instants(to with { Day = from.Day + 1 }).Early;
        }

        // An end such as 00:14:59 or 00:14 is the last moment inside its interval.
        return end <= start ? start : (end - start) % 60 == 59 ? end + 1 : (end - start) % 300 == 240 ? end + 60 : end;
    }

    private List<IntervalValue> Merge(List<IntervalValue> readings)
    {
        var count = 1;
        for (var i = 1; i < readings.Count; i++)
        {
            var (last, next) = (readings[count - 1], readings[i]);
            if (last.Start != next.Start || last.End != next.End)
            {
                readings[count++] = next;
            }
            else if (!last.Value.Equals(next.Value))
            {
                var isBlank = (double.IsNaN(last.Value) || double.IsNaN(next.Value)) && Separating(last, next) is null;
                readings[count - 1] = !isBlank ? throw Conflict(last, next) : double.IsNaN(last.Value) ? next : last;
            }
        }

        readings.RemoveRange(count, readings.Count - count);
        return readings;
    }

    private LabelColumn? Separating(IntervalValue one, IntervalValue other) =>
        file.Labels.Where(label => label.Ids[one.Row] != label.Ids[other.Row]).MinBy(label => label == file.UnitColumn);

    /// <summary>A label, or what it shares with the other tariff registers.</summary>
    private static string Example(LabelColumn label, int row) =>
        Words.WithoutRegister(label[row]) is [_, ..] shared
        && label.Texts.Take(100).Count(text => Words.WithoutRegister(text) == shared) > 1 ? shared : label[row];

    private InputException Conflict(IntervalValue one, IntervalValue other) => file.Problem(one.Row, other.Row,
        $"give two values for {Zones.Show(Instant.FromUnixTimeSeconds(one.Start), zone)}: "
        + Invariant($"{one.Value} and {other.Value}. ")
        + (Separating(one, other) is { } label
            ? $"Choose rows as in --where \"{label.Name}={Example(label, one.Row)}\". "
                + $"That column holds {Words.List(label.Texts)}."
            : "Remove the wrong one. If the clocks go back then, give --time-zone with the file's zone."));
}
