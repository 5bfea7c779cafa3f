namespace ClockExchange.Series;

/// <summary>A row of a list, with its line in the file. Its cells are trimmed, and end at the last that is not empty.</summary>
public sealed record ListRow(int Line, string[] Cells)
{
    public string this[int column] => column < Cells.Length ? Cells[column] : "";
}

/// <summary>A spreadsheet that lists things and not times, such as members: CSV in any encoding, or a workbook.</summary>
public sealed class ListFile
{
    private static readonly int Epoch = new DateOnly(1970, 1, 1).DayNumber;

    private readonly Table table;

    private ListFile(Table table, int header)
    {
        this.table = table;
        Header = new(table.Line(header), table.Cells(header));
        var below = Enumerable.Range(0, table.Rows).Skip(header + 1);
        Rows = [.. below.Select(row => new ListRow(table.Line(row), table.Cells(row)))];
    }

    public ListRow Header { get; }

    /// <summary>The rows below the header, without the empty ones.</summary>
    public IReadOnlyList<ListRow> Rows { get; }

    /// <summary>Reads the first sheet that has a header, which may stand below titles. Null if there is none.</summary>
    /// <param name="name">The file's name, for messages.</param>
    /// <param name="bytes">The file.</param>
    /// <param name="isHeader">Tells the header from a title by its cells.</param>
    /// <param name="limits">The sizes past which it is refused.</param>
    /// <exception cref="InputException">It is no table.</exception>
    public static ListFile? Read(string name, ReadOnlyMemory<byte> bytes, Func<string[], bool> isHeader, SeriesLimits limits)
    {
        ForeignFiles.Refuse(name, bytes.Span);
        var tables = Workbook.Is(bytes.Span)
            ? Workbook.Read(name, bytes, limits).ConvertAll(sheet => sheet.Table)
            : [CsvTable.Read(name, InputFile.Decode(name, bytes), limits)];
        tables = tables.Find(EdaReport.Is) is { } report ? [EdaReport.Participants(report)] : tables;
        var found =
            from table in tables
            from row in Enumerable.Range(0, Math.Min(table.Rows, Heading.SampleRows))
            where isHeader(table.Cells(row))
            select new ListFile(table, row);
        return found.FirstOrDefault();
    }

    /// <summary>Whether a cell is empty, or holds a mark such as a dash that means the same.</summary>
    public static bool IsBlank(string cell) => NumberText.IsMissing(cell);

    /// <summary>A number with a decimal point or comma and what stands beside it, such as a unit; or null.</summary>
    public static (double Value, string Unit)? Number(string cell) =>
        NumberText.TryParse(NumberText.WithoutUnit(cell, out var unit), out var value, out _) ? (value, unit.ToString()) : null;

    /// <summary>
    /// What reads the dates in some columns, and gives null for a cell that is none. All of them settle whether the day or the
    /// month comes first.
    /// </summary>
    /// <exception cref="InputException">Nothing settles that.</exception>
    public Func<string, DateOnly?> Dates(IReadOnlyList<int> columns)
    {
        var dates = new Dictionary<WrittenDate, int>();
        var firstRow = table.Rows - Rows.Count;
        foreach (var (i, row) in Rows.Index())
        {
            foreach (var date in columns.Select(column => Written(row[column])).OfType<WrittenDate>())
            {
                dates.TryAdd(date, firstRow + i);
            }
        }

        var (order, doubt) = DateOrders.Settle(table, dates, hasTimes: false);
        if (doubt is not null)
        {
            var (date, row) = dates.First(each => !each.Key.IsPlain);
            throw table.Problem(row, $"the date {date} may have the day or the month first. Write dates like 2026-06-21.");
        }

        return cell => Written(cell)?.ToDay(order) is { } day ? DateOnly.FromDayNumber(Epoch + day) : null;
    }

    private WrittenDate? Written(string cell)
    {
        var isStamp = StampText.TryParse(cell, bareNumbers: true, out var stamp, out _)
            || StampText.TrySerial(cell, table.SerialDays, out stamp);
        return isStamp && stamp.HasDate ? stamp.Date : null;
    }
}
