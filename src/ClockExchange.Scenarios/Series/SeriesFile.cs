using NodaTime;

namespace ClockExchange.Scenarios.Series;

/// <summary>A file as rows of times, numbers and labels, whatever its layout. It is all that is kept of the file.</summary>
internal sealed record SeriesFile(string Path, int[] Lines, RowTimes Times, ValueColumn[] Values, LabelColumn[] Labels)
{
    public IReadOnlyList<string> Warnings { get; private init; } = [];

    public Unit? TitleUnit { get; init; }

    /// <summary>The days that the titles name.</summary>
    public int[] TitleDays { get; private init; } = [];

    /// <summary>The column that gives each row's unit, alone or else within a label such as "Import (kW)".</summary>
    public LabelColumn? UnitColumn { get; } =
        Labels.Where(label => label.Texts.Take(20).Any(text => StatedUnits.OfLabel(text) is not null))
            .GroupBy(label => label.Texts.Take(20).Any(text => Unit.Parse(text) is not null))
            .MaxBy(group => group.Key)?.ToList() is [var only] ? only : null;

    public static SeriesFile Read(string path, SeriesOptions options, SeriesLimits limits)
    {
        var table = ReadTable(path, options, limits);
        if (Nem12.Is(table))
        {
            return Nem12.Read(table, options);
        }

        table = Reshaping.WithDatedRows(table);
        var heading = Heading.Find(table) ?? throw new InputException(table.Rows == 0
            ? $"{path}: the file is empty."
            : $"{path}: no row of data with a date was found in the first {Heading.SampleRows} rows. A series needs stamps such as "
                + "2026-06-21 14:15 and numbers, in columns that commas, semicolons or tabs separate.");
        var time = new TimeColumns(heading);
        if (!time.HasTimes && DayRows.Find(heading) is { } dayRows)
        {
            return dayRows.Unfold(heading, time, options);
        }

        var rows = heading.DataRows(time.DateColumn);
        var times = time.Read(rows, options.DateOrder);
        var others = heading.Names.Index().Where(column => !time.Holds(column.Index)).ToList();
        var (values, labels) = Columns.Read(table, rows, others, options.Decimal);
        return new(path, Array.ConvertAll(rows, table.Line), WithOffsets(OnMinutes(times), labels), values, labels)
        {
            Warnings = table.Warnings,
            TitleUnit = heading.TitleUnit,
            TitleDays = [.. heading.Titles.SelectMany(row => row).SelectMany(DaysIn)],
        };
    }

    /// <summary>From a table that was unfolded into labels and then one value.</summary>
    public static SeriesFile OfLastColumn(
        Table table, string[] names, Stamp[] starts, int[] lengths, DateTimeZone? zone, SeriesOptions options)
    {
        int[] rows = table.Rows > 0 ? [.. Enumerable.Range(0, table.Rows)] : throw new InputException($"{table.Path}: the file has no values.");
        var values = Columns.ReadNumbers(table, rows, [(names.Length - 1, names[^1])], options.Decimal);
        var labels = names[..^1].Select((name, column) => Columns.ReadLabels(table, rows, column, name));
        var ends = starts.Select((start, i) => start with { Second = start.Second + lengths[i] });
        return new(table.Path, Array.ConvertAll(rows, table.Line), new(starts, [.. ends], StampSide.Start, zone), values, [.. labels])
        {
            Warnings = table.Warnings,
        };
    }

    public InputException Problem(string cause) => new($"{Path}: {cause}");

    public InputException Problem(int row, string cause) => new(At(row, cause));

    public string At(int row, string remark) => $"{Path}:{Lines[row]}: {remark}";

    /// <summary>A problem between two rows, which names both lines.</summary>
    public InputException Problem(int row, int other, string cause) =>
        Problem(Math.Max(row, other), $"lines {Lines[Math.Min(row, other)]} and {Lines[Math.Max(row, other)]} {cause}");

    private static Table ReadTable(string path, SeriesOptions options, SeriesLimits limits)
    {
        var bytes = InputFile.ReadBytes(path, limits.Bytes);
        return Workbook.Is(bytes.Span) ? Workbook.Read(path, bytes, options.Sheet, limits) : CsvTable.Read(path, bytes, limits);
    }

    private static IEnumerable<int> DaysIn(string cell) => StampText.TryParse(cell, false, out var stamp, out _) && stamp.Second == 0
        ? Enum.GetValues<DateOrder>().Select(stamp.Date.ToDay).OfType<int>()
        : [];

    /// <summary>Rounds the stamps of a logger that is a few seconds early or late, and an end written as 23:59.</summary>
    private static RowTimes OnMinutes(RowTimes times)
    {
        var stamps = times.Starts;
        if (times.Ends is null && Math.Abs(stamps[^1].Local - stamps[0].Local) >= 120L * stamps.Length)
        {
            for (var row = 0; row < stamps.Length; row++)
            {
                var second = (stamps[row].Second + 30) / 60 * 60;
                var isLastEnd = second == Stamp.WholeDay - 60 && stamps[row > 0 ? row - 1 : ^1].Second % 300 == 0;
                stamps[row] = stamps[row] with { Second = isLastEnd ? Stamp.WholeDay : second };
            }
        }

        return times;
    }

    /// <summary>Applies a column that gives each row's zone, such as CEST or +02:00.</summary>
    private static RowTimes WithOffsets(RowTimes times, LabelColumn[] labels)
    {
        var label = labels.FirstOrDefault(label => Words.Split(label.Name).Intersect(["tz", "zone", "timezone", "zeitzone", "offset"]).Any()
            && label.Texts.Count <= 4 && label.Texts.All(text => Zones.Find(text) is not null));
        if (label is null || times.Starts[0].HasOffset)
        {
            return times;
        }

        if (label.Texts is [var only])
        {
            return times with { Zone = times.Zone ?? Zones.Find(only) };
        }

        var offsets = label.Texts.Select(text => Zones.Abbreviation(text) ?? (Zones.Find(text)!.MaxOffset.Seconds / 60)).ToArray();
        return times with { Starts = [.. times.Starts.Select((stamp, row) => stamp with { Offset = (short)offsets[label.Ids[row]] })] };
    }
}
