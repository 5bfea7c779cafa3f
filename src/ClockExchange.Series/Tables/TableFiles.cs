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

        // A report's other sheets only sum it up.
        if (sheets.FindAll(sheet => EdaReport.Is(sheet.Table)) is [_, ..] reports)
        {
            return reports.ConvertAll(sheet => FilePart.Try(sheet.Name, () => EdaReport.Read(sheet.Table, request.Options)));
        }

        var withData = sheets.Count == 1 ? sheets : sheets.FindAll(sheet => Heading.Find(sheet.Table) is { HasNumbers: true });
        if (withData.Count == 0)
        {
            throw new InputException($"{request.Path}: it is unclear which sheet holds the series. "
                + $"Give --sheet with one of {Words.List(sheets.Select(sheet => sheet.Name))}.");
        }

        List<FilePart> parts = [.. withData.SelectMany(sheet => PartsOf(sheet.Name, sheet.Table, request))];
        return SheetPeriods.Join(withData, parts) is { } whole ? PartsOf("", whole, request) : parts;
    }

    /// <summary>A table with one row for each interval or day, under its heading.</summary>
    public static SeriesFile Read(Heading heading, SeriesOptions options)
    {
        var table = heading.Table;
        Sessions.Refuse(heading);
        var time = new TimeColumns(heading);
        var data = new DataRows(heading, time);
        if (!time.HasTimes && DayRows.Find(heading) is { } dayRows)
        {
            return dayRows.Unfold(heading, time, data, options).Under(heading);
        }

        var rows = data.ToArray();
        var unnamed = data.Unnamed();
        var times = time.Read(rows, options.DateOrder);
        var others = heading.Names.Index().Where(column => !time.Holds(column.Index)).ToList();
        var (values, labels) = Columns.Read(heading, rows, others, unnamed, options.Decimal);
        labels = data.Blocks() is { } blocks ? [.. labels, blocks] : labels;
        var file =
            new SeriesFile(table.Path, Array.ConvertAll(rows, table.Line), StampHabits.Allow(times, labels), values, labels);
        return file.Under(heading);
    }

    public static Heading HeadingOf(Table table) => Heading.Find(table) ?? throw NoData(table);

    private static List<FilePart> PartsOf(string name, Table table, ReadRequest request)
    {
        var options = request.Options;
        if (Nem12.Is(table))
        {
            return [FilePart.Try(name, () => Nem12.Read(table, options))];
        }

        table = Reshaping.WithDatedRows(table);
        var found = Heading.Find(table);
        if (found is not { HasNumbers: true } && UndatedDay.WithDate(table) is { } dated)
        {
            return [FilePart.Try(name, () => Read(HeadingOf(dated), options) with { IsUndated = true })];
        }

        var heading = found ?? throw NoData(table);
        var tables = TableSplitting.Split(heading, request.Limits);
        return tables.Count == 1
            ? [FilePart.Try(name, () => Read(heading, options))]
            : [.. tables.Select((part, i) => FilePart.Try($"{name} table {i + 1}".Trim(), () => Read(HeadingOf(part), options)))];
    }

    private static InputException NoData(Table table) => new(table.Rows == 0
        ? $"{table.Path}: the file is empty."
        : $"{table.Path}: no row of data with a date was found in the first {Heading.SampleRows} rows. A series needs stamps "
            + "such as 2026-06-21 14:15 and numbers, in columns that commas, semicolons or tabs separate.");
}
