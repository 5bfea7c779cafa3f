namespace ClockExchange.Series;

/// <summary>A column of numbers. A missing one is NaN, and one that cannot be read is infinite.</summary>
internal sealed class ValueColumn(string name, double[] numbers)
{
    public string Name => name;

    /// <summary>What the higher rows of the header say of it.</summary>
    public string Above { get; set; } = "";

    public string FullName => Above == "" ? name : $"{Above} {name}";

    public double[] Numbers => numbers;

    public Unit? Unit { get; set; } = Unit.Within(name) ?? (name == "W" ? Unit.Parse(name) : null);

    /// <summary>Why the first number that cannot be read cannot. It matters only if the column is used.</summary>
    public string? Problem { get; set; }

    /// <summary>Whether it has a number such as 1.234, and nothing settles its decimal mark.</summary>
    public bool HasOpenMark { get; set; }

    /// <summary>Whether its format makes it the one to read, where a name fits others too.</summary>
    public bool IsMain { get; set; }

    /// <summary>Of each row, or null if all were measured.</summary>
    public ReadingQuality[]? Quality { get; set; }

    /// <summary>Whose it is, in a community's report.</summary>
    public ReportedMeter? Meter { get; set; }

    public bool HasValues => numbers.Any(number => !double.IsNaN(number));
}

/// <summary>A column of texts, each of which is stored once.</summary>
internal sealed record LabelColumn(string Name, List<string> Texts, int[] Ids)
{
    public string this[int row] => Texts[Ids[row]];

    public static LabelColumn Of(string name, string[] cells)
    {
        List<string> texts = [.. cells.Distinct()];
        var ids = texts.Index().ToDictionary(text => text.Item, text => text.Index);
        return new(name, texts, Array.ConvertAll(cells, cell => ids[cell]));
    }
}

/// <summary>Tells columns of numbers from columns of labels, and reads both.</summary>
internal static class Columns
{
    private const int Sample = 30;
    private const Marks Sure = Marks.Point | Marks.Comma;

    /// <param name="heading">The table.</param>
    /// <param name="rows">Its rows of data.</param>
    /// <param name="columns">The columns that the header names, but for the stamps.</param>
    /// <param name="unnamed">Those past the header, which are labels whatever they hold.</param>
    /// <param name="mark">The user's decimal mark.</param>
    public static (ValueColumn[] Values, LabelColumn[] Labels) Read(
        Heading heading, int[] rows, List<(int Index, string Name)> columns, List<(int Index, string Name)> unnamed,
        DecimalMark? mark)
    {
        var table = heading.Table;
        var numeric = columns.FindAll(column => HoldsNumbers(table, rows, column.Index, column.Name));
        var measured = numeric.FindAll(column => !Identifies(table, rows, column.Index, column.Name));
        numeric = measured.Count > 0 ? measured : numeric;
        var values = ReadNumbers(table, rows, numeric, mark);
        var labels = columns.Except(numeric).Concat(unnamed)
            .Select(column => (column.Index, Label: ReadLabels(table, rows, column.Index, column.Name))).ToList();
        var marks = labels.Where(column => QualityMarks.IsColumn(column.Label))
            .Select(column => (column.Index, Quality: QualityMarks.Read(column.Label))).ToList();
        foreach (var ((index, _), value) in numeric.Zip(values))
        {
            value.Above = heading.Header.Above[index];
            value.Unit ??= Unit.Within(value.Above);

            // A column of marks follows the values that it is about.
            value.Quality = marks.FirstOrDefault(column => column.Index > index, marks.LastOrDefault()).Quality;
        }

        return (values, [.. labels.Select(column => column.Label)]);
    }

    public static LabelColumn ReadLabels(Table table, int[] rows, int column, string name)
    {
        var label = new LabelColumn(name, [], new int[rows.Length]);
        var ids = new Dictionary<string, int>().GetAlternateLookup<ReadOnlySpan<char>>();
        for (var i = 0; i < rows.Length; i++)
        {
            var cell = table[rows[i], column];
            if (!ids.TryGetValue(cell, out label.Ids[i]))
            {
                label.Ids[i] = ids[cell] = label.Texts.Count;
                label.Texts.Add(cell.ToString());
            }
        }

        return label;
    }

    public static ValueColumn[] ReadNumbers(Table table, int[] rows, List<(int Index, string Name)> columns, DecimalMark? given)
    {
        var values = columns.Select(column => new ValueColumn(column.Name, new double[rows.Length])).ToArray();
        var marks = Fill(table, rows, [.. columns.Select(column => column.Index)], values);
        var inFile = marks.Aggregate(Marks.None, (all, one) => all | one);
        foreach (var (j, value) in values.Index())
        {
            var mark = MarkOf(given, marks[j], inFile, table.Separator);
            var settled = mark switch { Marks.Point => Marks.MaybePoint, Marks.Comma => Marks.MaybeComma, _ => Marks.None };
            if ((marks[j] & ~Sure & ~settled) != 0)
            {
                ReadThousands(table, rows, columns[j].Index, value, ~Sure & ~settled, isKnown: settled != Marks.None);
            }
        }

        return values;
    }

    /// <summary>A column's decimal mark: the user's, its own, the other columns', or what suits the separator.</summary>
    private static Marks MarkOf(DecimalMark? given, Marks own, Marks inFile, char separator)
    {
        if (given is not null)
        {
            return given == DecimalMark.Point ? Marks.Point : Marks.Comma;
        }

        if ((inFile & Sure) != 0)
        {
            return ((own & Sure) != 0 ? own : inFile) & Sure;
        }

        return (separator, own) switch
        {
            (not ';', Marks.MaybePoint) => Marks.Point,
            (';', Marks.MaybeComma) => Marks.Comma,
            _ => Sure,
        };
    }

    /// <summary>Reads row by row, as the text lies in memory, and gives the marks that each column shows.</summary>
    private static Marks[] Fill(Table table, int[] rows, int[] columns, ValueColumn[] values)
    {
        var all = new Marks[columns.Length];
        var suffixes = new string?[columns.Length];
        for (var i = 0; i < rows.Length; i++)
        {
            for (var j = 0; j < columns.Length; j++)
            {
                var cell = table[rows[i], columns[j]];
                if (!NumberText.TryParse(cell, out var number, out var marks))
                {
                    (number, marks) = NumberText.IsMissing(cell) ? (double.NaN, Marks.None) : WithUnit(cell, ref suffixes[j]);
                }

                if (Math.Abs(number) > NumberText.Largest)
                {
                    number = double.PositiveInfinity;
                    values[j].Problem ??= $"{table.Path}:{table.Line(rows[i])}: {Spelling.Quote(cell.ToString())} in "
                        + $"{Spelling.Quote(values[j].Name)} is not a number. Correct it, or leave the cell empty.";
                }

                values[j].Numbers[i] = number;
                all[j] |= marks;
            }
        }

        foreach (var (value, suffix) in values.Zip(suffixes).Where(pair => pair.Second is not null))
        {
            value.Unit = Unit.Parse(suffix!) ?? value.Unit;
        }

        return all;
    }

    /// <summary>Reads a number with a unit, which must be the same throughout its column.</summary>
    private static (double Number, Marks Marks) WithUnit(ReadOnlySpan<char> cell, ref string? suffix)
    {
        var digits = NumberText.WithoutUnit(cell, out var unit);
        suffix ??= !digits.IsEmpty && IsUnit(unit) ? unit.ToString() : null;
        return unit.SequenceEqual(suffix) && NumberText.TryParse(digits, out var number, out var marks)
            ? (number, marks)
            : (double.PositiveInfinity, Marks.None);
    }

    private static void ReadThousands(Table table, int[] rows, int column, ValueColumn value, Marks open, bool isKnown)
    {
        for (var i = 0; i < rows.Length; i++)
        {
            var cell = table[rows[i], column];
            if (NumberText.TryParse(NumberText.WithoutUnit(cell, out _), out _, out var marks) && (marks & open) != 0)
            {
                value.Numbers[i] = isKnown ? Math.Round(1000 * value.Numbers[i]) : double.PositiveInfinity;
                value.HasOpenMark = !isKnown;
                value.Problem ??= isKnown ? null : $"{table.Path}:{table.Line(rows[i])}: {Spelling.Quote(cell.ToString())} "
                    + "may have decimals or thousands, and the other numbers do not settle it. Give --decimal point or comma.";
            }
        }
    }

    private static bool IsUnit(ReadOnlySpan<char> text) =>
        (text.Length > 1 || text is "W" or "€" or "$" or "£") && text.ToString() is var name
        && (Unit.Parse(name) is not null || Currency.Parse(name) is not null);

    private static bool HoldsNumbers(Table table, int[] rows, int column, string name)
    {
        var numbers = 0;
        var texts = 0;
        for (var i = 0; i < rows.Length && numbers + texts < Sample; i++)
        {
            var cell = table[rows[i], column];
            if (!NumberText.IsMissing(cell))
            {
                var isNumber = NumberText.TryParse(NumberText.WithoutUnit(cell, out var unit), out _, out _)
                    && (unit.IsEmpty || IsUnit(unit));
                numbers += isNumber ? 1 : 0;
                texts += isNumber ? 0 : 1;
            }
        }

        return numbers >= texts || (numbers > 0 && Unit.Within(name) is not null);
    }

    /// <summary>Whether a column of whole numbers names meters or states, or counts the rows.</summary>
    private static bool Identifies(Table table, int[] rows, int column, string name)
    {
        var cells = rows.Take(Sample).Select(row => table[row, column].ToString());
        return cells.All(cell => cell.Length > 0 && !cell.AsSpan().ContainsAnyExceptInRange('0', '9'))
            && Unit.Within(name) is null
            && (name == "column 1" || Words.NamesId(name) || cells.All(cell => cell.Length > 10));
    }
}
