namespace ClockExchange.Series;

/// <summary>A table of one day that does not say which: its rows have only a number or a time of day.</summary>
internal static class UndatedDay
{
    /// <summary>Stands in for the day until one is given.</summary>
    private const string AnyDate = "2001-01-01";
    private const int Fewest = 12;

    /// <summary>The table with a column of dates put first, or null if it is not of this kind.</summary>
    public static Table? WithDate(Table table)
    {
        for (var first = 0; first < Math.Min(table.Rows, Heading.SampleRows); first++)
        {
            var start = table.Whole(first, 0);
            var isNumbered = start is 0 or 1;
            var count = Enumerable.Range(first, table.Rows - first)
                .TakeWhile(row => isNumbered ? table.Whole(row, 0) - row == start - first : Reshaping.IsTime(table[row, 0]))
                .Count();
            if (count < Fewest)
            {
                continue;
            }

            if (isNumbered && Periods.Length(count) is null)
            {
                throw table.Problem(first, $"the rows are {count} numbered periods, with no date and no length. "
                    + "Add a column with stamps such as 2026-06-21 14:15.");
            }

            return Dated(table, first, isNumbered ? "period" : "time");
        }

        return null;
    }

    private static Table Dated(Table table, int first, string name)
    {
        var result = table.EmptyCopy();
        for (var row = 0; row < table.Rows; row++)
        {
            var cells = table.Cells(row);
            if (row == first - 1 && cells.Length > 1)
            {
                cells = ["date", $"{name} {cells[0]}", .. cells[1..]];
            }
            else if (row >= first)
            {
                var isData = table.Whole(row, 0) is not null || Reshaping.IsTime(cells[0]);
                cells = [isData ? AnyDate : "", .. cells];
            }

            result.AddRow(cells, table.Line(row));
        }

        return result;
    }
}
