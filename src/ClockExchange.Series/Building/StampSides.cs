using NodaTime;

namespace ClockExchange.Series;

/// <summary>Tells whether stamps mark starts or ends, where neither the header nor the user says.</summary>
internal static class StampSides
{
    private const string IfStarts = "Give --stamps start if they are not.";
    private const string IfEnds = "Give --stamps end if they mark the ends of their intervals.";

    /// <summary>
    /// Stamps from 00:15 are ends if they run to midnight, or if a title says that the data start with that day.
    /// </summary>
    public static (StampSide Side, string? Warning) Detect(SeriesFile file, int[] rows, DateTimeZone clock, Quantity quantity)
    {
        var (first, step, last) = Extent(file.Times.Starts, rows);
        if (first.Second == 0 || step != first.Second)
        {
            return (StampSide.Start, null);
        }

        // Whole UTC days also run from 01:00 to 00:00, on a clock that is an hour ahead. Exchanges and APIs cut days that way,
        // but a portal that writes a meter's local time does not.
        var mayBeCutByUtc = first.HasOffset || quantity != Quantity.Energy;
        var offset = first.HasOffset ? 60 * first.Offset : clock.GetUtcOffset(Instant.FromUnixTimeSeconds(first.Local)).Seconds;
        var endsOnOtherOffset = first.HasOffset && last.Offset != first.Offset;
        var isCutByUtc = mayBeCutByUtc && !endsOnOtherOffset && (first.Second == offset || (first.HasOffset && offset == 0));
        var coversWholeDays = last.Second == 0 || file.TitleDays.Contains(first.Day);
        var seen = $"{file.Path}: the stamps begin one interval after midnight";
        return last.Second == Stamp.WholeDay || (coversWholeDays && !isCutByUtc)
            ? (StampSide.End, $"{seen}, so they are read as the ends of their intervals. {IfStarts}")
            : (StampSide.Start, $"{seen}, and are read as starts. {IfEnds}");
    }

    /// <summary>What follows from a counter that grows by each value up to that value's stamp.</summary>
    public static (StampSide Side, string Warning) ByCounter(SeriesFile file, int[] rows, ValueColumn counter)
    {
        var (first, step, last) = Extent(file.Times.Starts, rows);
        var seen = $"{file.Path}: {Spelling.Quote(counter.Name)} already includes each value at its stamp";

        // Beside starts that fill whole days, it is a running total.
        return first.Second == 0 && last.Second + step == Stamp.WholeDay
            ? (StampSide.Start, $"{seen}, but the stamps fill whole days as starts, and are read so. {IfEnds}")
            : (StampSide.End, $"{seen}, so the stamps are read as the ends of their intervals. {IfStarts}");
    }

    /// <summary>The earliest stamp, the seconds from it to the next, and the latest.</summary>
    private static (Stamp First, long Step, Stamp Last) Extent(Stamp[] stamps, int[] rows)
    {
        var first = stamps[rows[0]];
        var last = first;
        var second = long.MaxValue;
        foreach (var row in rows)
        {
            var time = stamps[row].Local;
            if (time < first.Local)
            {
                second = first.Local;
                first = stamps[row];
            }
            else if (time > first.Local)
            {
                second = Math.Min(second, time);
                last = time > last.Local ? stamps[row] : last;
            }
        }

        return (first, second == long.MaxValue ? 0 : second - first.Local, last);
    }
}
