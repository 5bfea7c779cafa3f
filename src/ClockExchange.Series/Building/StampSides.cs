using NodaTime;

namespace ClockExchange.Series;

/// <summary>Tells whether stamps mark starts or ends, where neither the header nor the user says.</summary>
internal static class StampSides
{
    /// <summary>
    /// Stamps from 00:15 are ends if they run to midnight, or if a title says that the data start with that day.
    /// </summary>
    public static (StampSide Side, string? Warning) Detect(SeriesFile file, int[] rows, DateTimeZone clock)
    {
        var stamps = file.Times.Starts;
        var (first, last, second) = (stamps[rows[0]], stamps[rows[0]], long.MaxValue);
        foreach (var row in rows)
        {
            var time = stamps[row].Local;
            second = time < first.Local ? first.Local : time > first.Local ? Math.Min(second, time) : second;
            (first, last) = (time < first.Local ? stamps[row] : first, time > last.Local ? stamps[row] : last);
        }

        if (first.Second == 0 || second - first.Local != first.Second)
        {
            return (StampSide.Start, null);
        }

        // An export of whole UTC days also runs from 01:00 to 00:00, on a clock that is an hour ahead.
        var isCutByUtc = first.HasOffset
            ? first.Offset == 0 || first.Second == 60 * first.Offset
            : first.Second == clock.GetUtcOffset(Instant.FromUnixTimeSeconds(first.Local)).Seconds;
        var seen = $"{file.Path}: the stamps begin one interval after midnight";
        return last.Second == Stamp.WholeDay || ((last.Second == 0 || file.TitleDays.Contains(first.Day)) && !isCutByUtc)
            ? (StampSide.End, $"{seen}, so they are read as the ends of their intervals. Give --stamps start if they are not.")
            : (StampSide.Start, $"{seen}, and are read as starts. Give --stamps end if they mark the ends of their intervals.");
    }
}
