namespace ClockExchange.Series;

/// <summary>Reads tables of any layout into rows of times, numbers and labels.</summary>
internal static class TableFiles
{
    /// <summary>The parts that hold data, among the sheets of a workbook or in the one table of a text file.</summary>
    public static List<FilePart> Read(List<(string Name, Table Table)> sheets, ReadRequest request)
    {
        if (request.Options.Sheet is { } wanted && Words.Match(wanted, sheets, sheet => sheet.Name) is [_] named)
        {
            sheets = named;
        }

        var withData = sheets.Count == 1 ? sheets : sheets.FindAll(sheet => Heading.Find(sheet.Table) is { HasNumbers: true });
        if (withData.Count == 0)
        {
            throw new InputException($"{request.Path}: it is unclear which sheet holds the series. "
                + $"Give --sheet with one of {Words.List(sheets.Select(sheet => sheet.Name))}.");
        }

        return withData.ConvertAll(sheet => FilePart.Try(sheet.Name, () => Read(sheet.Table, request.Options)));
    }

    private static SeriesFile Read(Table table, SeriesOptions options)
    {
        var path = table.Path;
        if (Nem12.Is(table))
        {
            return Nem12.Read(table, options);
        }

        table = Reshaping.WithDatedRows(table);
        var heading = Heading.Find(table) ?? throw new InputException(table.Rows == 0
            ? $"{path}: the file is empty."
            : $"{path}: no row of data with a date was found in the first {Heading.SampleRows} rows. A series needs stamps "
                + "such as 2026-06-21 14:15 and numbers, in columns that commas, semicolons or tabs separate.");
        var time = new TimeColumns(heading);
        if (!time.HasTimes && DayRows.Find(heading) is { } dayRows)
        {
            return dayRows.Unfold(heading, time, options);
        }

        var rows = heading.DataRows(time.DateColumn);
        var times = time.Read(rows, options.DateOrder);
        var others = heading.Names.Index().Where(column => !time.Holds(column.Index)).ToList();
        var (values, labels) = Columns.Read(table, rows, others, options.Decimal);
        return new(path, Array.ConvertAll(rows, table.Line), StampHabits.Allow(times, labels), values, labels)
        {
            Warnings = table.Warnings,
            TitleUnit = heading.TitleUnit,
            TitleDays = [.. heading.Titles.SelectMany(row => row).SelectMany(DaysIn)],
        };
    }

    private static IEnumerable<int> DaysIn(string cell) =>
        StampText.TryParse(cell, false, out var stamp, out _) && stamp.Second == 0
            ? Enum.GetValues<DateOrder>().Select(stamp.Date.ToDay).OfType<int>()
            : [];
}
