using NodaTime;

namespace ClockExchange.Series;

/// <summary>A file as rows of times, numbers and labels, whatever its layout. It is all that is kept of the file.</summary>
internal sealed record SeriesFile(string Path, int[] Lines, RowTimes Times, ValueColumn[] Values, LabelColumn[] Labels)
{
    public IReadOnlyList<string> Warnings { get; init; } = [];

    public Unit? TitleUnit { get; init; }

    /// <summary>The rows that are read unless the user chooses others by this label.</summary>
    public (string Label, string Value)? MainRows { get; init; }

    /// <summary>The days that the titles name.</summary>
    public int[] TitleDays { get; init; } = [];

    /// <summary>The column that gives each row's unit, alone or else within a label such as "Import (kW)".</summary>
    public LabelColumn? UnitColumn { get; } =
        Labels.Where(label => label.Texts.Take(20).Any(text => StatedUnits.OfLabel(text) is not null))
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

    public InputException Problem(string cause) => new($"{Path}: {cause}");

    public InputException Problem(int row, string cause) => new(At(row, cause));

    public string At(int row, string remark) => $"{Path}:{Lines[row]}: {remark}";

    /// <summary>A problem between two rows, which names both lines.</summary>
    public InputException Problem(int row, int other, string cause) =>
        Problem(Math.Max(row, other), $"lines {Lines[Math.Min(row, other)]} and {Lines[Math.Max(row, other)]} {cause}");
}
