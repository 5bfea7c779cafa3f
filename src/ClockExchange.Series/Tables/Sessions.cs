namespace ClockExchange.Series;

/// <summary>Refuses a list of charging sessions, whose rows are events and not the intervals of one meter.</summary>
internal static class Sessions
{
    private const int SampleRows = 50;

    /// <summary>Without a word for it in the header, it takes this many rows to show that the times have no pattern.</summary>
    private const int FewestUnnamed = 8;

    private static readonly HashSet<string> Names = Words.Set(
        "session sessions sessie transaction plugin plugout plug unplug connection disconnect connector chargepoint evse "
        + "ladevorgang ladevorgange ladepunkt laadsessie");

    public static void Refuse(Heading heading)
    {
        var rows = Enumerable.Range(heading.FirstRow, Math.Min(SampleRows, heading.Table.Rows - heading.FirstRow)).ToList();
        var columns = Enumerable.Range(0, heading.Names.Length).Select(column => Minutes(heading, rows, column))
            .Where(minutes => minutes.Count > 2).ToList();
        if (columns.Count == 0 || !columns.TrueForAll(HasNoPattern))
        {
            return;
        }

        var areApart = columns is [var starts, var ends, ..] && starts.Count >= FewestUnnamed
            && 2 * starts.Intersect(ends).Count() < starts.Count
            && HasNoPattern([.. ends.Zip(starts, (end, start) => end - start)]);
        if (areApart || heading.Names.Any(name => Words.Has(name, Names)))
        {
            throw new InputException($"{heading.Table.Path}: the rows are charging sessions or other events, which are no time "
                + "series. Export the meter's intervals, or describe the car in a scenario as a device of type ev.");
        }
    }

    /// <summary>The stamps of a column that has times of day, in whole minutes.</summary>
    private static List<long> Minutes(Heading heading, List<int> rows, int column)
    {
        var minutes = new List<long>();
        var hasTimes = false;
        foreach (var row in rows.Where(_ => heading.IsStamp(heading.FirstRow, column)))
        {
            if (heading.TryStamp(row, column, out var stamp, out _))
            {
                var day = stamp.Date.ToDay(DateOrder.Dmy) ?? stamp.Date.ToDay(DateOrder.Mdy) ?? 0;
                minutes.Add((new Stamp(day, stamp.Second).Local + 30) / 60);
                hasTimes |= stamp.Second > 0;
            }
        }

        return hasTimes ? minutes : [];
    }

    /// <summary>Whether most steps from one number to the next differ.</summary>
    private static bool HasNoPattern(List<long> minutes) =>
        2 * minutes.Zip(minutes.Skip(1), (from, to) => to - from).Distinct().Count() > minutes.Count;
}
