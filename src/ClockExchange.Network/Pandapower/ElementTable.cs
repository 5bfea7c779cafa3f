using System.Text;
using System.Text.Json;
using ClockExchange.Series;

namespace ClockExchange.Network.Pandapower;

/// <summary>One table of a pandapower file: a JSON text inside the JSON, with columns, an index and rows.</summary>
internal sealed class ElementTable
{
    private readonly Dictionary<string, int> columns = [];

    private ElementTable(string file, string name)
    {
        File = file;
        Name = name;
    }

    public string File { get; }

    public string Name { get; }

    public List<ElementRow> Rows { get; } = [];

    public IEnumerable<string> Columns => columns.Keys;

    public static bool IsTable(JsonElement entry) =>
        entry.ValueKind == JsonValueKind.Object
            && entry.TryGetProperty("_class", out var kind)
            && kind.ValueKind == JsonValueKind.String
            && kind.GetString() is "DataFrame" or "GeoDataFrame";

    /// <summary>Reads a table of the network. One that is absent is empty.</summary>
    public static ElementTable Read(string file, JsonElement network, string name)
    {
        var table = new ElementTable(file, Labels.Shorten(name));
        if (network.TryGetProperty(name, out var entry))
        {
            table.Fill(entry);
        }

        return table;
    }

    /// <summary>The position of a column, or -1.</summary>
    public int PositionOf(string column) => columns.GetValueOrDefault(column, -1);

    private void Fill(JsonElement entry)
    {
        if (!IsTable(entry) || !entry.TryGetProperty("_object", out var text) || text.ValueKind != JsonValueKind.String)
        {
            throw Problem("is not a table as pandapower's to_json writes it");
        }

        var table = BoundedJson.Parse($"{File}: the table '{Name}'", Encoding.UTF8.GetBytes(text.GetString()!));
        foreach (var column in List(table, "columns").EnumerateArray())
        {
            if (!columns.TryAdd(column.ToString(), columns.Count))
            {
                throw Problem($"has the column '{Labels.Shorten(column.ToString())}' twice");
            }
        }

        var indices = List(table, "index");
        var rows = List(table, "data");
        if (indices.GetArrayLength() != rows.GetArrayLength())
        {
            throw Problem($"has {indices.GetArrayLength()} indices for {rows.GetArrayLength()} rows");
        }

        if (rows.GetArrayLength() > FeederLimits.Rows)
        {
            throw Problem(Invariant($"has more than the limit of {FeederLimits.Rows:N0} rows"));
        }

        var seen = new HashSet<long>();
        foreach (var (index, cells) in indices.EnumerateArray().Zip(rows.EnumerateArray()))
        {
            var number = ElementRow.Whole(index) ?? throw Problem($"has no whole number as the index of row {Rows.Count + 1}");
            if (!seen.Add(number))
            {
                throw Problem(Invariant($"has the index {number} twice"));
            }

            if (cells.ValueKind != JsonValueKind.Array || cells.GetArrayLength() != columns.Count)
            {
                throw Problem(Invariant($"does not have one value for each of its {columns.Count} columns at index {number}"));
            }

            Rows.Add(new(this, number, cells));
        }
    }

    private JsonElement List(JsonElement table, string key) =>
        table.ValueKind == JsonValueKind.Object && table.TryGetProperty(key, out var list)
            && list.ValueKind == JsonValueKind.Array
            ? list
            : throw Problem($"has no list '{key}'. Save the network with to_json of pandapower 2.1 or later");

    private InputException Problem(string cause) => new($"{File}: the table '{Name}' {cause}.");
}
