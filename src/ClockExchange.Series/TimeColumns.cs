using NodaTime;

namespace ClockExchange.Series;

/// <summary>Finds the columns that say when each row applies, and reads them.</summary>
internal sealed class TimeColumns
{
    private readonly Heading heading;
    private readonly Table table;
    private readonly List<Column> columns;
    private readonly Field start;
    private readonly Field? end;
    private readonly Field? local;
    private readonly int? period;

    public TimeColumns(Heading heading)
    {
        (this.heading, table) = (heading, heading.Table);
        columns = [.. Enumerable.Range(0, heading.Names.Length).Select(Sample).OfType<Column>()];
        var telling = columns.Exists(column => column.HasDate && !IsClerical(column))
            ? columns.FindAll(column => !IsClerical(column))
            : columns;
        var dates = telling.FindAll(column => column.HasDate);
        if (dates.Count == 0)
        {
            throw heading.NoStamp(heading.FirstRow, heading.DateColumn);
        }

        var fields = dates.Select(date => new Field(date, date))
            .Concat(telling.Where(column => !column.HasDate).Select(time => new Field(DateFor(time), time)))
            .OrderByDescending(field => field.Time.Variety > 1 || !field.Time.HasDate)
            .ThenByDescending(field => !field.Time.IsConstant)
            .ThenByDescending(field => 2 * field.Time.Variety > telling.Max(column => column.Variety))
            .ThenByDescending(field => field.Time.HasOffset || field.Zone == DateTimeZone.Utc)
            .ThenByDescending(field => field.Side == StampSide.Start)
            .ToList();
        HasTimes = fields[0].Time.Variety > 1 || !fields[0].Time.HasDate;

        // Dates alone only serve a column of times, unless they are the starts of intervals that all begin at midnight.
        fields.RemoveAll(field => HasTimes && field.Time is { HasDate: true, Variety: 1 }
            && (field.Side != StampSide.Start || dates.Count < telling.Count));
        start = fields.Find(field => field.Side != StampSide.End) ?? fields[0];
        end = fields.Where(field => field != start && field.Side == StampSide.End && start.Side != StampSide.End)
            .FirstOrDefault(field => field.Time.HasOffset || Equals(field.Zone ?? start.Zone, start.Zone));
        local = start.Zone != DateTimeZone.Utc || end is not null || start.Time.IsRange ? null
            : fields.Find(field => field.Zone != DateTimeZone.Utc && field.Side == start.Side && field.Time.HasDate);
        period = HasTimes ? null : Periods.FindColumn(heading);

        if (start.Date.Variety == 1 && dates.Find(IsRival) is { } rival)
        {
            table.Warnings.Add($"{table.Path}: the days are read from {Spelling.Quote(heading.Names[start.Date.Index])}, and not "
                + $"from {Spelling.Quote(heading.Names[rival.Index])}. Remove whichever does not date the values.");
        }

        bool Says(Column column, HashSet<string> words) => Words.Has(heading.Names[column.Index], words);

        // Beside the day of delivery, another day is that of the auction or the like.
        bool IsClerical(Column column) => Says(column, Words.Clerical)
            || (column is { HasDate: true, Variety: 1, Side: null } && !Says(column, Words.Delivery)
                && columns.Exists(other => other.HasDate && Says(other, Words.Delivery)));

        bool IsRival(Column date) => date is { Variety: 1, Side: not StampSide.End } && date != end?.Date
            && !table[heading.FirstRow, date.Index].SequenceEqual(table[heading.FirstRow, start.Date.Index]);

        // A date that has a time of its own is the last to lend itself to another.
        Column DateFor(Column time) => dates.MinBy(date => (
            date.Side != time.Side && date.Side is not null, date.Variety > 1, date.Index > time.Index,
            Math.Abs(date.Index - time.Index)))!;
    }

    /// <summary>Whether the rows have times of day, and not only dates.</summary>
    public bool HasTimes { get; }

    public int DateColumn => start.Date.Index;

    public bool Holds(int column) => column == period || columns.Exists(known => known.Index == column);

    public RowTimes Read(int[] rows, DateOrder? given, bool daysAreCut = false)
    {
        var (order, doubt) = given is not null
            ? (given.Value, null)
            : DateOrders.Settle(table, OpenDates(rows), HasTimes || daysAreCut || period is not null);
        var starts = new Stamp[rows.Length];
        var ends = end is not null || start.Time.IsRange ? new Stamp[rows.Length] : null;
        for (var i = 0; i < rows.Length; i++)
        {
            starts[i] = Read(rows[i], start, order, out var rangeEnd);
            ends?[i] = end is null ? rangeEnd : Read(rows[i], end, order, out _);
            if (local is not null && heading.TryStamp(rows[i], local.Time.Index, out var clock, out _)
                && clock.Date.ToDay(order) is { } day && new Stamp(day, clock.Second) is var shown
                && shown.Local - (starts[i].HasOffset ? starts[i].Utc : starts[i].Local) is var offset
                && offset % 900 == 0 && Math.Abs(offset) <= 14 * Stamp.Hour)
            {
                // The local time beside a UTC one shows which day the publisher means.
                starts[i] = shown with { Offset = (short)(offset / 60) };
            }
        }

        var zone = local is not null && starts.All(stamp => stamp.HasOffset) ? null : start.Zone ?? heading.TitleZone;
        if (period is { } column && !daysAreCut)
        {
            return Periods.Read(heading, column, rows, starts) with { Zone = zone, Doubt = doubt };
        }

        if (end is { Time.HasDate: false } && end.Date == start.Date)
        {
            ends = Array.ConvertAll(ends!, stamp => stamp with { Day = Stamp.NoDay });
        }

        return new(starts, ends, start.Side, zone) { Doubt = doubt };
    }

    private Stamp Read(int row, Field field, DateOrder order, out Stamp rangeEnd)
    {
        var isRead = heading.TryStamp(row, field.Time.Index, out var time, out var until);
        var date = time;
        if (!isRead || (field.Time.IsRange && until == default))
        {
            throw heading.NoStamp(row, field.Time.Index);
        }

        if ((field.Date != field.Time && !heading.TryStamp(row, field.Date.Index, out date, out _))
            || date.Date.ToDay(order) is not { } day)
        {
            throw heading.NoStamp(row, field.Date.Index);
        }

        var lastDay = until.HasDate ? until.Date.ToDay(order) ?? throw heading.NoStamp(row, field.Time.Index) : Stamp.NoDay;
        rangeEnd = new(lastDay, until.Second, until.Offset);
        return new(day, time.Second, time.Offset);
    }

    private Dictionary<WrittenDate, int> OpenDates(int[] rows)
    {
        var dates = new Dictionary<WrittenDate, int>();
        Column?[] used = [start.Date, end?.Date, local?.Date];
        foreach (var column in used.OfType<Column>().Distinct().Where(column => column.IsOpen))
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

    private Column? Sample(int index)
    {
        var (stamps, others, isRange) = (new List<WrittenStamp>(), 0, false);
        var count = table.Rows - heading.FirstRow;

        // Rows from the top show the times of day, and rows from all over show them where many series share each stamp.
        var rows = Enumerable.Range(0, Math.Min(count, 50))
            .Concat(Enumerable.Range(1, 47).Select(k => (int)((long)k * count / 47.3)));
        foreach (var row in rows.Distinct().Select(row => heading.FirstRow + row))
        {
            if (heading.TryStamp(row, index, out var stamp, out var until))
            {
                stamps.Add(stamp);
                isRange |= until.HasTime;
            }
            else if (++others > stamps.Count + 10)
            {
                return null;
            }
        }

        if (stamps.Count == 0 || stamps.Count < others && index != heading.DateColumn
            || (stamps[0].HasDate && !heading.MayHoldStamps(index)))
        {
            return null;
        }

        var name = heading.Names[index];
        StampSide? side = (Words.Has(name, Words.Start), Words.Has(name, Words.End)) switch
        {
            _ when isRange => StampSide.Start,
            (true, false) => StampSide.Start,
            (false, true) => StampSide.End,
            _ => null,
        };
        var variety = stamps.Select(stamp => stamp.Second).Append(0).Distinct().Count();
        return new(index, stamps[0].HasDate, isRange, variety + (isRange ? 1 : 0), side, Zones.Within(name))
        {
            HasOffset = stamps.All(stamp => stamp.Offset != Stamp.NoOffset),
            IsConstant = stamps.All(stamps[0].Equals),
            IsOpen = stamps.Any(stamp => stamp.HasDate && !stamp.Date.IsPlain),
        };
    }

    /// <summary>A column of stamps. Its variety counts the times of day in it, and is 1 for dates alone.</summary>
    private sealed record Column(int Index, bool HasDate, bool IsRange, int Variety, StampSide? Side, DateTimeZone? Zone)
    {
        public bool HasOffset { get; init; }

        public bool IsConstant { get; init; }

        /// <summary>Whether the day or the month may come first.</summary>
        public bool IsOpen { get; init; }
    }

    /// <summary>A date and a time, from one column or two.</summary>
    private sealed record Field(Column Date, Column Time)
    {
        public StampSide? Side => Time.Side ?? Date.Side;

        public DateTimeZone? Zone => Time.Zone ?? Date.Zone;
    }
}
