namespace ClockExchange.Series;

/// <summary>Which of a table's columns of stamps say when a row applies.</summary>
/// <param name="Start">The start, or the only stamp.</param>
/// <param name="End">The end, where it has columns of its own.</param>
/// <param name="Local">The local time beside a start in UTC. It shows which day the publisher means.</param>
/// <param name="OtherDay">A column of days that might as well have dated the rows.</param>
internal sealed record TimeLayout(StampField Start, StampField? End, StampField? Local, StampColumn? OtherDay)
{
    /// <summary>Whether the rows have times of day, and not only dates.</summary>
    public bool HasTimes { get; private init; }

    public static TimeLayout Choose(Heading heading, List<StampColumn> all)
    {
        var columns = WithoutClerical(all);
        var dates = columns.FindAll(column => column.HasDate);
        if (dates.Count == 0)
        {
            throw heading.NoStamp(heading.FirstRow, heading.DateColumn);
        }

        var fields = BestFirst(columns, dates);
        var hasTimes = !fields[0].Time.IsDateOnly;
        if (hasTimes)
        {
            // Dates alone only serve a column of times, unless they are the starts of intervals that all begin at midnight.
            var hasTimeColumn = dates.Count < columns.Count;
            fields.RemoveAll(field => field.Time.IsDateOnly && (hasTimeColumn || field.Side != StampSide.Start));
        }

        var start = fields.Find(field => field.Side != StampSide.End) ?? fields[0];
        var end = EndFor(start, fields);
        var local = end is null ? LocalFor(start, fields) : null;
        return new(start, end, local, OtherDayFor(heading, start, end, dates)) { HasTimes = hasTimes };
    }

    /// <summary>Leaves out the stamps that tell when a row was written, unless no other has a date.</summary>
    private static List<StampColumn> WithoutClerical(List<StampColumn> all)
    {
        var hasDeliveryDay = all.Exists(column => column.HasDate && column.IsNamed(Words.Delivery));
        var kept = all.FindAll(column => !column.IsNamed(Words.Clerical) && !(hasDeliveryDay && IsAuctionDay(column)));
        return kept.Exists(column => column.HasDate) ? kept : all;

        // Beside the day of delivery, another day is that of the auction or the like.
        static bool IsAuctionDay(StampColumn column) =>
            column.IsDateOnly && column.Side is null && !column.IsNamed(Words.Delivery);
    }

    private static List<StampField> BestFirst(List<StampColumn> columns, List<StampColumn> dates)
    {
        var mostTimes = columns.Max(column => column.TimesOfDay);
        var whole = dates.Select(date => new StampField(date, date));
        var paired = columns.Where(column => !column.HasDate).Select(time => new StampField(DateFor(time, dates), time));
        return
        [
            .. whole.Concat(paired)
                .OrderBy(field => field.Time.IsDateOnly)
                .ThenBy(field => field.Time.IsConstant)
                .ThenByDescending(field => 2 * field.Time.TimesOfDay > mostTimes)
                .ThenByDescending(field => field.Time.HasOffset || field.IsUtc)
                .ThenByDescending(field => field.Side == StampSide.Start),
        ];
    }

    /// <summary>The date of the same side, with no time of its own, and nearest to the left.</summary>
    private static StampColumn DateFor(StampColumn time, List<StampColumn> dates) => dates
        .OrderBy(date => date.Side is not null && date.Side != time.Side)
        .ThenByDescending(date => date.IsDateOnly)
        .ThenBy(date => date.Index > time.Index)
        .ThenBy(date => Math.Abs(date.Index - time.Index))
        .First();

    private static StampField? EndFor(StampField start, List<StampField> fields)
    {
        if (start.Side == StampSide.End)
        {
            return null;
        }

        return fields.Find(field => field.Side == StampSide.End && IsOnSameClock(field));

        bool IsOnSameClock(StampField end) => end.Time.HasOffset || end.Zone is null || end.Zone.Equals(start.Zone);
    }

    private static StampField? LocalFor(StampField start, List<StampField> fields) => start.IsUtc && !start.Time.IsRange
        ? fields.Find(field => !field.IsUtc && field.Side == start.Side && field.Time.HasDate)
        : null;

    private static StampColumn? OtherDayFor(Heading heading, StampField start, StampField? end, List<StampColumn> dates)
    {
        if (!start.Date.IsDateOnly)
        {
            return null;
        }

        var firstDay = heading.Table[heading.FirstRow, start.Date.Index].ToString();
        return dates.Where(date => date.IsDateOnly && date.Side != StampSide.End && date != end?.Date)
            .FirstOrDefault(date => !heading.Table[heading.FirstRow, date.Index].SequenceEqual(firstDay));
    }
}
