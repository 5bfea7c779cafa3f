using NodaTime;

namespace ClockExchange.Series;

/// <summary>A file as rows of times, numbers and labels, whatever its layout. It is all that is kept of the file.</summary>
internal sealed record SeriesFile(string Path, int[] Lines, RowTimes Times, ValueColumn[] Values, LabelColumn[] Labels)
{
    public IReadOnlyList<string> Warnings { get; init; } = [];

    public Unit? TitleUnit { get; init; }

    /// <summary>The rows that are read unless the user chooses others by this label.</summary>
    public (string Label, string Value)? MainRows { get; init; }

    /// <summary>The cells above the header.</summary>
    public string[][] Titles { get; private init; } = [];

    /// <summary>Whether the rows are one day that the file does not name.</summary>
    public bool IsUndated { get; init; }

    /// <summary>Whether its format says that the values are expected, and were not measured.</summary>
    public bool IsForecast { get; init; }

    /// <summary>Whether a tariff register may be blank while another counts.</summary>
    public bool RegistersTakeTurns { get; init; } = true;

    /// <summary>The days that the titles name.</summary>
    public IEnumerable<int> TitleDays => Titles.SelectMany(row => row).SelectMany(DaysIn);

    /// <summary>The column that gives each row's unit, alone or else within a label such as "Import (kW)".</summary>
    public LabelColumn? UnitColumn { get; } =
        Labels.Where(label => !IsStatus(label) && label.Texts.Take(20).Any(text => StatedUnits.OfLabel(text) is not null))
            .GroupBy(label => label.Texts.Take(20).Any(text => Unit.Parse(text) is not null))
            .MaxBy(group => group.Key)?.ToList() is [var only] ? only : null;

    /// <summary>From a table that was unfolded into labels and then one value.</summary>
    public static SeriesFile OfLastColumn(
        Table table, string[] names, Stamp[] starts, int[] lengths, DateTimeZone? zone, SeriesOptions options)
    {
        int[] rows = table.Rows > 0
            ? [.. Enumerable.Range(0, table.Rows)]
            : throw new InputException($"{table.Path}: the file has no values.");
        var values = Columns.ReadNumbers(table, rows, [(names.Length - 1, names[^1])], options.Decimal);
        var labels = names[..^1].Select((name, column) => Columns.ReadLabels(table, rows, column, name));
        var ends = starts.Select((start, i) => start with { Second = start.Second + lengths[i] });
        var times = new RowTimes(starts, [.. ends], StampSide.Start, zone);
        return new(table.Path, Array.ConvertAll(rows, table.Line), times, values, [.. labels]) { Warnings = table.Warnings };
    }

    /// <summary>The rows with what stands above them.</summary>
    public SeriesFile Under(Heading heading) =>
        this with { Warnings = heading.Table.Warnings, TitleUnit = heading.TitleUnit, Titles = heading.Titles };

    /// <summary>Undated rows as those of a day, counted from 1970.</summary>
    public SeriesFile On(int day)
    {
        var times = Times with { Starts = Moved(Times.Starts), Ends = Times.Ends is null ? null : Moved(Times.Ends) };
        string[] warnings = [.. Warnings, $"{Path}: the rows have no date, and are taken for the day that is asked for."];
        return this with { Times = times, IsUndated = false, Warnings = warnings };

        Stamp[] Moved(Stamp[] stamps) =>
            Array.ConvertAll(stamps, stamp => stamp.Day == Stamp.NoDay ? stamp : stamp with { Day = day });
    }

    public InputException Problem(string cause) => new($"{Path}: {cause}");

    public InputException Problem(int row, string cause) => new(At(row, cause));

    public string At(int row, string remark) => $"{Path}:{Lines[row]}: {remark}";

    /// <summary>A problem between two rows, which names both lines.</summary>
    public InputException Problem(int row, int other, string cause) =>
        Problem(Math.Max(row, other), $"lines {Lines[Math.Min(row, other)]} and {Lines[Math.Max(row, other)]} {cause}");

    /// <summary>German meters mark a true value with W, which is then no watt.</summary>
    private static bool IsStatus(LabelColumn label) =>
        QualityMarks.IsHeader(label.Name) && label.Texts.Take(20).All(text => text == "W" || StatedUnits.OfLabel(text) is null);

    private static IEnumerable<int> DaysIn(string cell) =>
        StampText.TryParse(cell, false, out var stamp, out _) && stamp.Second == 0
            ? Enum.GetValues<DateOrder>().Select(stamp.Date.ToDay).OfType<int>()
            : [];
}
