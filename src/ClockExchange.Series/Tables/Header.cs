namespace ClockExchange.Series;

/// <summary>What the rows above the data say.</summary>
/// <param name="Row">The last row of the header, or -1 without one.</param>
/// <param name="Names">One for each column, all different.</param>
/// <param name="Above">What higher rows of the header add to each name, such as a device or a meter.</param>
/// <param name="Titles">The cells above the names.</param>
internal sealed record Header(int Row, string[] Names, string[] Above, string[][] Titles)
{
    private const int MostRowsAbove = 16;

    public static Header None { get; } = new(-1, [], [], []);

    /// <summary>The rows of sums between the header and the data.</summary>
    public int[] SumRows { get; private init; } = [];

    public static Header Of(Heading heading)
    {
        var table = heading.Table;
        var row = heading.FirstRow - 1;
        while (row >= 0 && table.Width(row) < 2)
        {
            row--;
        }

        var sums = SumRowsUpFrom(heading, row);
        row -= sums.Length;
        if (row < 0)
        {
            var width = Enumerable.Range(heading.FirstRow, Math.Min(table.Rows - heading.FirstRow, Heading.SampleRows))
                .Max(table.Width);
            return new(row, Distinguished([], width), [.. Enumerable.Repeat("", width)], RowsAbove(table, heading.FirstRow));
        }

        var top = row > 0 && AddsToRowAbove(heading, row) ? row - 1 : row;
        var cells = top == row ? table.Cells(row) : Joined(table.Cells(top), table.Cells(row));
        var names = Distinguished(cells, Math.Max(cells.Length, heading.DateColumn + 1));
        return new(row, names, NamesAbove(heading, top, cells, names.Length), RowsAbove(table, top)) { SumRows = sums };
    }

    private static string[][] RowsAbove(Table table, int row) => [.. Enumerable.Range(0, row).Select(table.Cells)];

    /// <summary>The rows of figures, such as a total and a mean, that end at this row and have a header above them.</summary>
    private static int[] SumRowsUpFrom(Heading heading, int last)
    {
        var table = heading.Table;
        var column = heading.DateColumn;
        var header = last;
        while (header >= 0 && HoldsFigures(header))
        {
            header--;
        }

        if (header < 0 || header == last || table.Width(header) < table.Width(last) || heading.HasDate(header))
        {
            return [];
        }

        // A header may itself be numbers, such as those of homes.
        var isUnderTime = Words.Has(table[header, column].ToString(), Words.Time) && !table[last, column].IsEmpty;
        var isSum = isUnderTime || Totals.IsNamed(table, last)
            || Totals.Sums(table, last, [.. Enumerable.Range(heading.FirstRow, table.Rows - heading.FirstRow)]);
        return isSum ? [.. Enumerable.Range(header + 1, last - header)] : [];

        bool HoldsFigures(int row)
        {
            var cells = table.Cells(row).Skip(column + 1).Where(cell => !NumberText.IsMissing(cell)).ToList();
            var numbers = cells.Count(cell => NumberText.TryParse(NumberText.WithoutUnit(cell, out _), out _, out _));
            var isNamed = Totals.IsNamed(table, row);
            return numbers > 0 && (isNamed ? 2 * numbers >= cells.Count : numbers == cells.Count)
                && (isNamed || !Words.Has(table[row, column].ToString(), Words.Time));
        }
    }

    /// <summary>Whether a row only adds to the header above it, as a row of units does.</summary>
    private static bool AddsToRowAbove(Heading heading, int row)
    {
        var table = heading.Table;
        if (table.Width(row - 1) < table.Width(row) || heading.HasDate(row - 1) || table.HasNumber(row - 1))
        {
            return false;
        }

        if (table[row, heading.DateColumn].IsEmpty)
        {
            return !table[row - 1, heading.DateColumn].IsEmpty;
        }

        // Above a table of two columns, a title such as "Rate, Solar plan" is as wide as a header.
        if (table.Line(row) - table.Line(row - 1) > 1 && Vocabulary.IsAboutCustomer(table[row - 1, 0].ToString()))
        {
            return false;
        }

        var rest = table.Cells(row).Skip(heading.DateColumn + 1).Where(cell => cell.Length > 0).ToList();
        return 2 * rest.Count(IsUnit) > rest.Count;
    }

    private static bool IsUnit(string cell) => cell is ['[', .., ']'] or ['(', .., ')'] || Unit.Alone(cell) is not null;

    private static string[] Joined(string[] upper, string[] lower) =>
    [
        .. upper.Select((name, i) => (name, lower.ElementAtOrDefault(i) ?? "") switch
        {
            ("", var below) => below,
            (_, "") => name,
            (_, var below) => $"{name} [{below.Trim('[', ']')}]",
        }),
    ];

    /// <summary>Numbers a repeated name, and names a blank one by its place.</summary>
    private static string[] Distinguished(string[] cells, int width)
    {
        var seen = new Dictionary<string, int>();
        var names = new string[width];
        for (var i = 0; i < width; i++)
        {
            var name = cells.ElementAtOrDefault(i) is [_, ..] cell ? cell.ReplaceLineEndings(" ") : $"column {i + 1}";
            seen[name] = seen.GetValueOrDefault(name) + 1;
            names[i] = seen[name] > 1 ? $"{name} #{seen[name]}" : name;
        }

        return names;
    }

    private static string[] NamesAbove(Heading heading, int top, string[] cells, int width)
    {
        var table = heading.Table;
        var column = heading.DateColumn;
        var own = cells.Skip(column + 1).ToList();
        var needsMore = own.Distinct().Count() < own.Count || (own.Count > 1 && own.TrueForAll(IsUnit));
        string[] above = [.. Enumerable.Repeat("", width)];
        for (var row = top - 1; row >= Math.Max(0, top - MostRowsAbove) && IsPartOfHeader(row); row--)
        {
            // A cell that is merged over several columns has its text in the first.
            var text = "";
            for (var i = column + 1; i < width; i++)
            {
                text = table[row, i].IsEmpty ? text : table[row, i].ToString().ReplaceLineEndings(" ");
                var isName = !StampText.TryParse(text, bareNumbers: false, out _, out _);
                above[i] = isName ? $"{Spelling.Shorten(text)} {above[i]}".Trim() : above[i];
            }
        }

        return above;

        bool IsPartOfHeader(int row) =>
            table.Width(row) > column + 1 && table.Width(row) <= width && (needsMore || table[row, column].IsEmpty);
    }
}
