using System.Text.Json;
using ClockExchange.Series;

namespace ClockExchange.Network.Pandapower;

/// <summary>One element of a pandapower table. Each problem names the file, the element and the column.</summary>
internal sealed class ElementRow(ElementTable table, long index, JsonElement cells)
{
    /// <summary>Far below any real rating or length, and far from underflow when squared.</summary>
    private const double LeastPositive = 1e-9;

    /// <summary>Up to here a double holds every whole number.</summary>
    private const double MostWhole = 9e15;

    public long Index => index;

    public string? Name => Text("name");

    public string Label => Labels.Of(table.Name, index, Name);

    public bool InService => Flag("in_service", absent: true);

    /// <summary>Pandas writes the whole numbers of a column with gaps as 3.0.</summary>
    public static long? Whole(JsonElement cell) =>
        cell.ValueKind == JsonValueKind.Number && cell.TryGetDouble(out var value) && double.IsInteger(value)
            && Math.Abs(value) <= MostWhole ? (long)value : null;

    public bool HasColumn(string column) => table.PositionOf(column) >= 0;

    public string? Text(string column) => Cell(column)?.ToString();

    public long Reference(string column) =>
        Whole(Cell(column) ?? throw Missing(column)) ?? throw Problem($"'{column}' must be an index, but is {Shown(column)}");

    public double? OptionalNumber(string column) => Cell(column) switch
    {
        null => null,
        { ValueKind: JsonValueKind.Number } cell when cell.TryGetDouble(out var value) && Math.Abs(value) <= InputLimits.Magnitude
            => value,
        _ => throw Problem(Invariant($"'{column}' must be a number within ±{InputLimits.Magnitude:N0}, but is {Shown(column)}")),
    };

    public double Number(string column, double? absent = null) => OptionalNumber(column) ?? absent ?? throw Missing(column);

    public double Positive(string column, double? absent = null) => Number(column, absent) is >= LeastPositive and var value
        ? value
        : throw Problem($"'{column}' must be above 0, but is {Shown(column)}");

    public double NotNegative(string column, double? absent = null) => Number(column, absent) is >= 0 and var value
        ? value
        : throw Problem($"'{column}' must be 0 or more, but is {Shown(column)}");

    public bool Flag(string column, bool absent) => Cell(column) switch
    {
        null => absent,
        { ValueKind: JsonValueKind.True } => true,
        { ValueKind: JsonValueKind.False } => false,
        { } cell when Whole(cell) is (0 or 1) and var number => number == 1,
        _ => throw Problem($"'{column}' must be true or false, but is {Shown(column)}"),
    };

    public string Shown(string column) => Labels.Shorten(Cell(column)?.GetRawText() ?? "empty");

    public InputException Problem(string cause) => new($"{table.File}: {Label}: {cause}.");

    private InputException Missing(string column) => Problem($"it has no value for '{column}'");

    private JsonElement? Cell(string column) =>
        table.PositionOf(column) is >= 0 and var position && cells[position] is { ValueKind: not JsonValueKind.Null } cell
            ? cell
            : null;
}
