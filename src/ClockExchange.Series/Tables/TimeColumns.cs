namespace ClockExchange.Series;

/// <summary>Reads when each row of a table applies.</summary>
internal sealed class TimeColumns
{
    /// <summary>Every zone is a whole number of quarter-hours from UTC, and at most 14 hours.</summary>
    private const int OffsetStep = 900;
    private const int WidestOffset = 14 * Stamp.Hour;

    private readonly Heading heading;
    private readonly List<StampColumn> columns;
    private readonly TimeLayout layout;
    private readonly int? periodColumn;

    public TimeColumns(Heading heading)
    {
        this.heading = heading;
        columns = StampColumn.AllIn(heading);
        layout = TimeLayout.Choose(heading, columns);
        periodColumn = layout.HasTimes ? null : Periods.FindColumn(heading);
        if (layout.OtherDay is { } other)
        {
            heading.Table.Warnings.Add($"{heading.Table.Path}: the days are read from {Spelling.Quote(layout.Start.Date.Name)}, "
                + $"and not from {Spelling.Quote(other.Name)}. Remove whichever does not date the values.");
        }
    }

    /// <summary>Whether the rows have times of day, and not only dates.</summary>
    public bool HasTimes => layout.HasTimes;

    public int DateColumn => layout.Start.Date.Index;

    /// <summary>The column with the time of day or the period, which may be that of the date.</summary>
    public int TimeColumn => periodColumn ?? layout.Start.Time.Index;

    public bool Holds(int column) => column == periodColumn || columns.Exists(known => known.Index == column);

    /// <param name="rows">The rows of data.</param>
    /// <param name="given">The user's order of day and month.</param>
    /// <param name="daysAreCut">Whether each row is a day with a column for each interval.</param>
    public RowTimes Read(int[] rows, DateOrder? given, bool daysAreCut = false)
    {
        var (order, doubt) = given is { } known
            ? (known, null)
            : DateOrders.Settle(heading.Table, OpenDates(rows), HasTimes || daysAreCut || periodColumn is not null);
        var starts = new Stamp[rows.Length];
        var ends = layout.End is not null || layout.Start.Time.IsRange ? new Stamp[rows.Length] : null;
        for (var i = 0; i < rows.Length; i++)
        {
            var start = Read(rows[i], layout.Start, order, out var rangeEnd);
            starts[i] = layout.Local is { } local ? OnLocalClock(start, rows[i], local, order) : start;
            ends?[i] = layout.End is { } end ? ReadEnd(rows[i], end, order) : rangeEnd;
        }

        var followsLocalClock = layout.Local is not null && starts.All(stamp => stamp.HasOffset);
        var zone = followsLocalClock ? null : layout.Start.Zone ?? heading.TitleZone;
        var times = periodColumn is { } column && !daysAreCut
            ? Periods.Read(heading, column, rows, starts)
            : new RowTimes(starts, ends, layout.Start.Side, null);
        return times with { Zone = zone, Doubt = doubt };
    }

    private Stamp Read(int row, StampField field, DateOrder order, out Stamp rangeEnd)
    {
        if (!heading.TryStamp(row, field.Time.Index, out var time, out var until) || (field.Time.IsRange && until == default))
        {
            throw heading.NoStamp(row, field.Time.Index);
        }

        var date = time;
        if (field.Date.Index != field.Time.Index && !heading.TryStamp(row, field.Date.Index, out date, out _))
        {
            throw heading.NoStamp(row, field.Date.Index);
        }

        var day = date.Date.ToDay(order) ?? throw heading.NoStamp(row, field.Date.Index);
        var lastDay = Stamp.NoDay;
        if (until.HasDate)
        {
            lastDay = until.Date.ToDay(order) ?? throw heading.NoStamp(row, field.Time.Index);
        }

        rangeEnd = new(lastDay, until.Second, until.Offset);
        return new(day, time.Second, time.Offset);
    }

    private Stamp ReadEnd(int row, StampField end, DateOrder order)
    {
        var stamp = Read(row, end, order, out _);

        // An end that borrows the start's date may be on the next day.
        var borrowsDate = !end.Time.HasDate && end.Date.Index == DateColumn;
        return borrowsDate ? stamp with { Day = Stamp.NoDay } : stamp;
    }

    /// <summary>A stamp in UTC as the local time beside it shows it, with the offset between the two.</summary>
    private Stamp OnLocalClock(Stamp start, int row, StampField local, DateOrder order)
    {
        if (!heading.TryStamp(row, local.Time.Index, out var clock, out _) || clock.Date.ToDay(order) is not { } day)
        {
            return start;
        }

        var shown = new Stamp(day, clock.Second);
        var offset = shown.Local - (start.HasOffset ? start.Utc : start.Local);
        var isOffset = offset % OffsetStep == 0 && Math.Abs(offset) <= WidestOffset;
        return isOffset ? shown with { Offset = (short)(offset / 60) } : start;
    }

    /// <summary>The dates that may have the day or the month first, each with the first row that has it.</summary>
    private Dictionary<WrittenDate, int> OpenDates(int[] rows)
    {
        var dates = new Dictionary<WrittenDate, int>();
        StampColumn?[] used = [layout.Start.Date, layout.End?.Date, layout.Local?.Date];
        foreach (var column in used.OfType<StampColumn>().Distinct().Where(column => column.HasOpenOrder))
        {
            foreach (var row in rows)
            {
                if (heading.TryStamp(row, column.Index, out var from, out var to) && from.HasDate)
                {
                    dates.TryAdd(from.Date, row);
                    dates.TryAdd(to.HasDate ? to.Date : from.Date, row);
                }
            }
        }

        return dates;
    }
}
