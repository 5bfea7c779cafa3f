using System.Runtime.InteropServices;
using NodaTime;

namespace ClockExchange.Series;

/// <summary>Works out how long each interval is, and refuses those that do not fit together.</summary>
public static class Lengths
{
    /// <summary>Stamps that keep a wider spacing for this long have changed resolution. A shorter stretch has gaps.</summary>
    private const int SettledSeconds = 12 * Stamp.Hour;

    public static string Show(long seconds) =>
        seconds % Stamp.WholeDay == 0 ? $"{seconds / Stamp.WholeDay} d"
        : seconds % Stamp.Hour == 0 ? $"{seconds / Stamp.Hour} h"
        : seconds % 60 == 0 ? $"{seconds / 60} min"
        : $"{seconds} s";

    /// <summary>Reads a length such as 15min, 1h or 1d, if a day is a whole number of them.</summary>
    public static Duration? Parse(string text)
    {
        var cursor = new Cursor(text);
        var digits = cursor.Digits(out var number);
        var unit = cursor.Rest.Trim() switch { "min" or "m" => 60, "h" => Stamp.Hour, "d" => Stamp.WholeDay, _ => 0 };
        var seconds = (long)number * unit;
        return digits <= 4 && seconds > 0 && Stamp.WholeDay % seconds == 0 ? Duration.FromSeconds(seconds) : null;
    }

    /// <summary>Gives each reading the length that the spacing of the stamps shows.</summary>
    internal static void FromSpacing(SeriesFile file, List<IntervalValue> readings, StampSide side, DateTimeZone zone)
    {
        if (EvenStep(CollectionsMarshal.AsSpan(readings)) is > 0 and <= Stamp.Hour and var even)
        {
            foreach (ref var reading in CollectionsMarshal.AsSpan(readings))
            {
                var start = side == StampSide.Start ? reading.Start : reading.Start - even;
                reading = new(start, start + even, reading.Value, reading.Row);
            }

            return;
        }

        var steps = Steps(file, readings);
        for (var i = 0; i < steps.Length; i++)
        {
            var apart = readings[i + 1].Start - readings[i].Start;

            // A gap may end on another quarter-hour, where the resolution changes in it.
            if (apart < steps[i] || (apart % steps[i] != 0 && apart % 900 != 0))
            {
                throw file.Problem(
                    readings[i].Row, readings[i + 1].Row, $"are {Show(apart)} apart, among intervals of {Show(steps[i])}. "
                    + "Correct the stamps, or add a column with the end of each interval.");
            }
        }

        for (var i = 0; i < readings.Count; i++)
        {
            var reading = readings[i];
            readings[i] = side == StampSide.Start
                ? reading with { End = reading.Start + steps[Math.Min(i, steps.Length - 1)] }
                : reading with { Start = reading.Start - steps[Math.Max(i - 1, 0)] };
        }

        // The last day or month need not be as long as the one before it.
        if (side == StampSide.Start && Math.Round(steps[^1] / (double)Stamp.WholeDay, 1) is (1 or (>= 28 and <= 31)) and var days)
        {
            var start = Instant.FromUnixTimeSeconds(readings[^1].Start).InZone(zone).LocalDateTime;
            var end = zone.AtLeniently(days == 1 ? start.PlusDays(1) : start.PlusMonths(1));
            readings[^1] = readings[^1] with { End = end.ToInstant().ToUnixTimeSeconds() };
        }
    }

    /// <summary>For each stamp but the last, the resolution between it and the next.</summary>
    internal static long[] Steps(SeriesFile file, List<IntervalValue> readings)
    {
        if (readings.Count < 2)
        {
            throw file.Problem(
                readings[0].Row, "one stamp does not show how long its interval is. Add a row, or a column with the end.");
        }

        var steps = new long[readings.Count - 1];
        var runs = new List<(int From, int Count, long Apart)>();
        for (var i = 0; i < steps.Length; i++)
        {
            var apart = readings[i + 1].Start - readings[i].Start;
            if (runs.Count > 0 && runs[^1].Apart == apart)
            {
                CollectionsMarshal.AsSpan(runs)[^1].Count++;
            }
            else
            {
                runs.Add((i, 1, apart));
            }
        }

        var usual = runs.AggregateBy(run => run.Apart, 0, (count, run) => count + run.Count)
            .MaxBy(pair => (pair.Value, -pair.Key)).Key;
        var step = runs.Exists(IsSettled) ? Math.Min(usual, runs.Find(IsSettled).Apart)
            : steps.Length < 8 ? runs.Min(run => run.Apart)
            : usual;
        foreach (var run in runs)
        {
            step = IsSettled(run) || (run.Apart < step && run.Count >= 3) ? run.Apart : step;

            // Days and months differ in length.
            var slack = step >= 27 * Stamp.WholeDay ? 4 * Stamp.WholeDay : step >= 23 * Stamp.Hour ? 2 * Stamp.Hour : 0;
            steps.AsSpan(run.From, run.Count).Fill(Math.Abs(run.Apart - step) <= slack ? run.Apart : step);
        }

        return steps;

        bool IsSettled((int From, int Count, long Apart) run) =>
            run.Count >= 3 && run.Count * run.Apart >= SettledSeconds && (run.Apart <= Stamp.Hour || run.Apart == usual);
    }

    /// <summary>Checks intervals whose ends the file gives.</summary>
    internal static void Check(SeriesFile file, List<IntervalValue> readings, List<string> warnings)
    {
        var usual = readings.CountBy(reading => reading.Length).MaxBy(pair => (pair.Value, -pair.Key)).Key;
        DropTotals(file, readings, usual, warnings);
        for (var i = 0; i < readings.Count; i++)
        {
            var reading = readings[i];
            if (reading.Length == 0)
            {
                const string Cause = "this interval does not end after it starts";
                readings[i] = usual > 0
                    ? reading with { End = reading.Start + usual }
                    : throw file.Problem(reading.Row, Cause + ".");
                warnings.Add(file.At(reading.Row, $"{Cause}, and is taken to last {Show(usual)} like the others."));
            }

            if (i > 0 && readings[i - 1].End > reading.Start)
            {
                throw file.Problem(readings[i - 1].Row, reading.Row,
                    $"overlap: intervals of {Show(readings[i - 1].Length)} and {Show(readings[i].Length)} cover the same time. "
                    + "Remove the one that is a total, or choose rows with --where COLUMN=VALUE.");
            }
        }

        if (usual <= Stamp.Hour && readings.FindIndex(reading => reading.Length > 25 * Stamp.Hour) is >= 0 and var total)
        {
            throw file.Problem(readings[total].Row, readings.Find(reading => reading.Length == usual).Row,
                $"mix an interval of {Show(readings[total].Length)} with intervals of {Show(usual)}. Remove the total.");
        }
    }

    internal static void WarnOfTotals(SeriesFile file, List<int> rows, List<string> warnings)
    {
        if (rows.Count > 0)
        {
            var others = rows.Count > 1 ? $" So are {rows.Count - 1} more." : "";
            warnings.Add(file.At(rows[0], $"this row is the sum of others, and is left out as a total.{others}"));
        }
    }

    /// <summary>The spacing of stamps that all have the same, as most do, or else 0.</summary>
    private static long EvenStep(ReadOnlySpan<IntervalValue> readings)
    {
        var step = readings.Length > 1 ? readings[1].Start - readings[0].Start : 0;
        for (var i = 2; i < readings.Length; i++)
        {
            if (readings[i].Start - readings[i - 1].Start != step)
            {
                return 0;
            }
        }

        return step;
    }

    /// <summary>Leaves out each long interval whose value is the sum of the usual ones within it.</summary>
    private static void DropTotals(SeriesFile file, List<IntervalValue> readings, long usual, List<string> warnings)
    {
        if (usual == 0 || readings.TrueForAll(reading => reading.Length <= 2 * usual))
        {
            return;
        }

        var parts = readings.FindAll(reading => reading.Length <= 2 * usual);
        var starts = parts.ConvertAll(part => part.Start);
        var sums = new double[parts.Count + 1];
        for (var i = 0; i < parts.Count; i++)
        {
            sums[i + 1] = sums[i] + (double.IsNaN(parts[i].Value) ? 0 : parts[i].Value);
        }

        var totals = readings.Where(reading => reading.Length > 2 * usual && IsTotal(reading)).Select(total => total.Row)
            .ToHashSet();
        readings.RemoveAll(reading => totals.Contains(reading.Row));
        WarnOfTotals(file, [.. totals.Order()], warnings);

        bool IsTotal(IntervalValue total)
        {
            var first = IndexOf(total.Start);
            var end = IndexOf(total.End);
            var sum = sums[end] - sums[first];
            return end > first && (total.Value == sum || double.IsNaN(total.Value) || Totals.IsSum(total.Value, sum));
        }

        int IndexOf(long time) => starts.BinarySearch(time) is var at && at >= 0 ? at : ~at;
    }
}
