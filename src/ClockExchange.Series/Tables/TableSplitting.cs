namespace ClockExchange.Series;

/// <summary>Cuts a sheet into its tables, where several stand side by side or below each other.</summary>
internal static class TableSplitting
{
    public static List<Table> Split(Heading heading, SeriesLimits limits)
    {
        if (heading.Header.Row < 0)
        {
            return [heading.Table];
        }

        var firstColumns = FirstColumns(heading);
        return firstColumns.Count > 1 ? SideBySide(heading, firstColumns) : Stacked(heading, limits);
    }

    /// <summary>
    /// A table starts at a date that follows values, has values after it, and does not keep step with the first.
    /// </summary>
    private static List<int> FirstColumns(Heading heading)
    {
        var table = heading.Table;
        var dates = Enumerable.Range(0, heading.Names.Length).Where(IsDate).ToList();
        var firsts = new List<int> { 0 };
        var rows = StampColumn.SampleRows(heading);
        for (var i = 1; i < dates.Count; i++)
        {
            var next = dates.Skip(i + 1).FirstOrDefault(date => HasValues(dates[i], date), heading.Names.Length);
            if (HasValues(dates[i - 1], dates[i]) && HasValues(dates[i], next) && HasOwnDates(heading, rows, dates[0], dates[i]))
            {
                firsts.Add(dates[i]);
            }
        }

        return firsts;

        bool IsDate(int column) => heading.TryStamp(heading.FirstRow, column, out var stamp, out _) && stamp.HasDate
            && heading.MayHoldStamps(column) && !Words.Has(heading.Names[column], Words.Clerical);

        bool HasValues(int after, int before) => Enumerable.Range(after + 1, before - after - 1)
            .Any(column => Unit.Within(heading.Names[column]) is not null
                || (NumberText.TryParse(table[heading.FirstRow, column], out _, out _) && !Words.NamesId(heading.Names[column])));
    }

    private static bool HasOwnDates(Heading heading, int[] rows, int first, int other)
    {
        var table = heading.Table;
        var differing = rows.Where(row => !table[row, first].SequenceEqual(table[row, other])).ToList();
        if (Stem(first) == Stem(other))
        {
            return differing.Count > 0;
        }

        // The end of an interval or its local time stays within a day of its start, and so has about as many dates.
        var isAlone = differing.Exists(row => heading.IsStamp(row, other) && table[row, first].IsEmpty);
        var days = (First: Days(first), Other: Days(other));
        var isDenser = Math.Min(days.First, days.Other) > 1 && Math.Abs(days.First - days.Other) > rows.Length / 4;
        return isAlone || (isDenser && rows.DistinctBy(row => table[row, other].ToString()).Count() > rows.Length / 4);

        string Stem(int column) => string.Concat(heading.Names[column].Where(char.IsLetter));

        int Days(int column) =>
            rows.Select(row => heading.TryStamp(row, column, out var stamp, out _) ? stamp.Date : default).Distinct().Count();
    }

    private static List<Table> SideBySide(Heading heading, List<int> firsts)
    {
        var source = heading.Table;
        var tables = firsts.ConvertAll(_ => source.EmptyCopy());
        for (var row = 0; row < source.Rows; row++)
        {
            for (var i = 0; i < firsts.Count; i++)
            {
                var from = firsts[i];
                var to = i + 1 < firsts.Count ? firsts[i + 1] : heading.Names.Length;

                // A title above the first table only is that of all.
                var isSharedTitle = row < heading.Titles.Length && source.Width(row) <= firsts[1];
                foreach (var column in isSharedTitle ? Enumerable.Range(0, firsts[1]) : Enumerable.Range(from, to - from))
                {
                    // The names keep their numbers, so that VALUE #2 still names its column.
                    var isName = row == heading.Header.Row && row == heading.Titles.Length && !source[row, column].IsEmpty;
                    tables[i].Add(isName ? heading.Names[column] : source[row, column]);
                }

                tables[i].EndRow(source.Line(row));
            }
        }

        return tables;
    }

    /// <summary>Each header that differs opens a table. One that repeats goes on with the table that it first opened.</summary>
    private static List<Table> Stacked(Heading heading, SeriesLimits limits)
    {
        var source = heading.Table;
        var starts = new List<(int Row, string Header)> { (0, Text(heading.Header.Row)) };
        for (var row = heading.FirstRow + 1; row < source.Rows - 1; row++)
        {
            if (source[row, heading.DateColumn] is not [>= '0' and <= '9', ..] && IsHeader(row))
            {
                var top = row;
                while (top - 1 > Math.Max(heading.FirstRow, starts[^1].Row) && IsText(top - 1))
                {
                    top--;
                }

                starts.Add((top, Text(row)));
            }
        }

        var kinds = starts.Select(start => start.Header).Distinct().ToList();
        if (kinds.Count == 1)
        {
            return [source];
        }

        if (kinds.Count > limits.Parts)
        {
            throw source.Problem(starts[^1].Row, Invariant($"the file has more than the limit of {limits.Parts:N0} tables."));
        }

        var tables = kinds.ToDictionary(kind => kind, _ => source.EmptyCopy());
        for (var i = 0; i < starts.Count; i++)
        {
            var end = i + 1 < starts.Count ? starts[i + 1].Row : source.Rows;
            for (var row = starts[i].Row; row < end; row++)
            {
                tables[starts[i].Header].AddRow(source.Cells(row), source.Line(row));
            }
        }

        return kinds.ConvertAll(kind => tables[kind]);

        string Text(int row) => string.Join('\0', source.Cells(row));

        bool IsText(int row) => !heading.HasDate(row) && !source.HasNumber(row);

        bool IsHeader(int row) => source.Width(row) > 1 && IsText(row) && heading.HasDate(row + 1) && source.Cells(row)
            .Any(cell => Words.Has(cell, Words.Time) || source[heading.Header.Row, heading.DateColumn].SequenceEqual(cell));
    }
}
