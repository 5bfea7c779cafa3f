namespace ClockExchange.Series;

/// <summary>Rewrites tables whose rows have no date of their own, so that they do.</summary>
internal static class Reshaping
{
    public static Table WithDatedRows(Table table)
    {
        for (var row = 0; row < Math.Min(table.Rows - 1, Heading.SampleRows); row++)
        {
            if (IsTime(table[row + 1, 0]) && !IsTime(table[row, 0]) && IsDate(table[row, 1]) && IsDate(table[row, 2]))
            {
                return FromDayColumns(table, row);
            }

            if (YearColumn(table, row) is { } column && YearColumn(table, row + 1) == column)
            {
                return FromDateParts(table, row, column);
            }

            if (OpensDay(table, row) && table[row + 1, 0].IsEmpty && IsTime(table[row + 1, 1]))
            {
                return WithDatesCarriedDown(table, row);
            }

            if (table.Width(row) == 1 && IsDate(table[row, 0]) && IsTime(table[row + 1, 0]) && table.HasNumber(row + 1))
            {
                return FromDayHeadings(table, row);
            }

            if (FirstStampColumn(table, row) is { } firstStamp)
            {
                return FromStampColumns(table, row, firstStamp);
            }

            if (row > 2 && Enumerable.Range(row - 3, 4).All(above => HasDateAndTime(table, above)))
            {
                break;
            }
        }

        return table;
    }

    public static bool IsTime(ReadOnlySpan<char> cell) =>
        StampText.TryParse(cell, false, out var stamp, out _) && !stamp.HasDate;

    private static bool IsDate(ReadOnlySpan<char> cell) =>
        StampText.TryParse(cell, false, out var stamp, out _) && stamp is { HasDate: true, Second: 0 };

    private static bool HasDateAndTime(Table table, int row) =>
        StampText.TryParse(table[row, 0], false, out var stamp, out _) && stamp is { HasDate: true, HasTime: true };

    private static bool OpensDay(Table table, int row) => IsDate(table[row, 0]) && IsTime(table[row, 1]);

    /// <summary>Only the first row of each day has its date, as where the cells were merged.</summary>
    private static Table WithDatesCarriedDown(Table table, int first)
    {
        var result = table.EmptyCopy();
        var date = "";
        for (var row = 0; row < table.Rows; row++)
        {
            var cells = table.Cells(row);
            if (row >= first && IsTime(table[row, 1]))
            {
                date = cells[0] == "" ? date : cells[0];
                cells[0] = date;
            }

            result.AddRow(cells, table.Line(row));
        }

        return result;
    }

    /// <summary>Each day's date stands in a row of its own, above that day's times.</summary>
    private static Table FromDayHeadings(Table table, int first)
    {
        var result = table.EmptyCopy();
        var date = "";
        for (var row = 0; row < table.Rows; row++)
        {
            var cells = table.Cells(row);
            if (row >= first && cells is [var only] && IsDate(only))
            {
                date = only;
                continue;
            }

            if (row > first && IsTime(cells[0]))
            {
                cells[0] = $"{date} {(ClosesDay(table, row) ? "24:00" : cells[0])}";
            }

            result.AddRow(cells, table.Line(row));
        }

        return result;
    }

    /// <summary>Midnight next to the day's late evening is the day's end, whichever way the rows run.</summary>
    private static bool ClosesDay(Table table, int row)
    {
        int? SecondAt(int at) => at < table.Rows && StampText.TryParse(table[at, 0], false, out var stamp, out var until)
            && !stamp.HasDate && !until.HasTime
                ? stamp.Second
                : null;

        return SecondAt(row) == 0 && (SecondAt(row - 1) ?? SecondAt(row + 1)) > Stamp.WholeDay / 2;
    }

    /// <summary>
    /// Where the stamps begin in a header that has one for each column, above a row that has only labels and numbers.
    /// </summary>
    private static int? FirstStampColumn(Table table, int row)
    {
        const int Fewest = 6;
        var first = table.Width(row);
        while (first > 0 && StampText.TryParse(table[row, first - 1], false, out var stamp, out _)
            && stamp is { HasDate: true, HasTime: true })
        {
            first--;
        }

        var isHeader = table.Width(row) - first >= Fewest && table.HasNumber(row + 1)
            && !table.Cells(row + 1).Any(cell => StampText.TryParse(cell, false, out _, out _));
        return isHeader ? first : null;
    }

    /// <summary>One row a series and one column an interval, as Home Assistant's energy dashboard writes them.</summary>
    private static Table FromStampColumns(Table table, int header, int first)
    {
        var result = table.EmptyCopy();
        var stamps = table.Cells(header);
        result.AddRow(["time", .. stamps[..first], "value"], table.Line(header));
        for (var row = header + 1; row < table.Rows; row++)
        {
            string[] labels = [.. Enumerable.Range(0, first).Select(column => table[row, column].ToString())];
            for (var column = first; column < stamps.Length; column++)
            {
                result.AddRow([stamps[column], .. labels, $"{table[row, column]}"], table.Line(row));
            }
        }

        return result;
    }

    /// <summary>One column a day, under a header of dates.</summary>
    private static Table FromDayColumns(Table table, int header)
    {
        var result = table.EmptyCopy();
        for (var row = 0; row < header; row++)
        {
            result.AddRow(table.Cells(row), table.Line(row));
        }

        result.AddRow(["date", $"{table[header, 0]} time", "value"], table.Line(header));
        foreach (var column in Enumerable.Range(1, table.Width(header) - 1).Where(column => IsDate(table[header, column])))
        {
            foreach (var row in Enumerable.Range(header + 1, table.Rows - header - 1).Where(row => IsTime(table[row, 0])))
            {
                result.AddRow([$"{table[header, column]}", $"{table[row, 0]}", $"{table[row, column]}"], table.Line(row));
            }
        }

        return result;
    }

    /// <summary>The first of three columns of year, month and day, in a row that has no other date.</summary>
    private static int? YearColumn(Table table, int row)
    {
        for (var column = 0; column < 4 && !StampText.TryParse(table[row, column], false, out _, out _); column++)
        {
            if (table[row, column].Length == 4 && table.Whole(row, column) is >= 1900 and < 2200
                && table.Whole(row, column + 1) is >= 1 and <= 12 && table.Whole(row, column + 2) is >= 1 and <= 31
                && !table.Cells(row).Any(cell => StampText.TryParse(cell, false, out var stamp, out _) && stamp.HasDate))
            {
                return column;
            }
        }

        return null;
    }

    private static Table FromDateParts(Table table, int first, int year)
    {
        var result = table.EmptyCopy();
        var hasMinutes = first > 0
            && Words.Fold(table[first - 1, year + 4].ToString()).StartsWith("min", StringComparison.Ordinal);
        var after = year + (hasMinutes ? 5 : 3);
        for (var row = 0; row < table.Rows; row++)
        {
            var cells = table.Cells(row);
            if (row >= first - 1 && cells.Length >= after)
            {
                var time = hasMinutes ? $" {cells[year + 3]}:{cells[year + 4].PadLeft(2, '0')}" : "";
                var stamp = row < first ? "date" : string.Join('-', cells[year..(year + 3)]) + time;
                cells = [.. cells[..year], stamp, .. cells[after..]];
            }

            result.AddRow(cells, table.Line(row));
        }

        return result;
    }
}
