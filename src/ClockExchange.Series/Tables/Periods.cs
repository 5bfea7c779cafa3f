using System.Globalization;

namespace ClockExchange.Series;

/// <summary>Intervals that are numbered within their day: hour 1 to 24, settlement period 1 to 48.</summary>
internal static class Periods
{
    public static bool IsNamedIn(string header) => Words.Has(header, Words.Hour) || Words.Has(header, Words.Period);

    /// <summary>The column of periods. Plain numbers come first, since P1 may as well be a tariff.</summary>
    public static int? FindColumn(Heading heading) => Enumerable.Range(0, heading.Names.Length)
        .OrderBy(column => heading.Table.Whole(heading.FirstRow, column) is null)
        .Where(column => Number(heading.Table, heading.FirstRow, column) is not null && Unit.Within(heading.Names[column]) is null
            && (IsNamedIn(heading.Names[column]) || CountsWithinDay(heading, column)))
        .Cast<int?>().FirstOrDefault();

    /// <summary>The seconds in each of so many periods of a day, which may have an hour more or less.</summary>
    public static int? Length(int count) => count switch
    {
        >= 23 and <= 25 => 3600,
        >= 46 and <= 50 => 1800,
        >= 92 and <= 100 => 900,
        >= 276 and <= 300 => 300,
        _ => null,
    };

    public static RowTimes Read(Heading heading, int column, int[] rows, Stamp[] dates)
    {
        var numbers = Array.ConvertAll(rows, row => Number(heading.Table, row, column) ?? throw heading.NoStamp(row, column));
        var first = Math.Min(numbers.Min(), 1);
        var count = numbers.Max() + 1 - first;
        var length = Length(count) ?? (count < 24 && Words.Has(heading.Names[column], Words.Hour) ? Stamp.Hour
            : throw heading.Table.Problem(rows[0], $"the periods in '{heading.Names[column]}' run to {numbers.Max()}, "
                + "which does not show their length. Export whole days, or add a column with the time."));
        var counts = numbers.Select((number, i) => (dates[i].Day, Count: number + 1 - first))
            .AggregateBy(pair => pair.Day, 0, (most, pair) => Math.Max(most, pair.Count)).ToDictionary();

        // A day whose numbers run to the usual count follows the clock, and skips or repeats some at a change.
        var starts = numbers.Select((number, i) =>
            new Stamp(dates[i].Day, (number - first) * length, IsElapsed: counts[dates[i].Day] * length != Stamp.WholeDay))
                .ToArray();
        var ends = Array.ConvertAll(starts, start => start with { Second = start.Second + length });
        return new(starts, ends, StampSide.Start, null);
    }

    private static bool CountsWithinDay(Heading heading, int column)
    {
        const int ShortestDay = 23;
        var table = heading.Table;
        var first = heading.FirstRow;
        var date = heading.DateColumn;
        return column > date && table.Rows - first >= ShortestDay && Enumerable.Range(0, ShortestDay).All(k =>
            Number(table, first + k, column) == k + 1 && table[first + k, date].SequenceEqual(table[first, date]));
    }

    /// <summary>A period's number, which may have a word beside it, as in H7 or 7. Stunde.</summary>
    private static int? Number(Table table, int row, int column)
    {
        const int Most = 300;
        var number = table.Whole(row, column);
        if (number is null && table[row, column].Length < 20
            && Words.Split(table[row, column].ToString()) is [var first, var last])
        {
            var digits = IsNamedIn(first) ? last : first;
            var isPeriod = (IsNamedIn(first) || IsNamedIn(last)) && digits.Length <= 3 && digits.All(char.IsAsciiDigit);
            number = isPeriod ? int.Parse(digits, CultureInfo.InvariantCulture) : null;
        }

        return number is <= Most ? number : null;
    }
}
