using System.Text.Encodings.Web;
using System.Text.Json.Nodes;
using ClockExchange.Scenarios.Format;
using ClockExchange.Scenarios.Keys;

namespace ClockExchange.Tests.Scenarios.Format;

/// <summary>Writes the reader's key tables as a JSON Schema and as tables for the docs.</summary>
internal static class KeyReference
{
    public static KeyTable[] Tables { get; } = [.. Reachable(ScenarioKeys.Top).Distinct(), SeriesTable.Keys];

    public static string Markdown(KeyTable table) => string.Join('\n',
    [
        "| Key | Takes | Unit | Default | Meaning |",
        "|---|---|---|---|---|",
        .. from key in table.Keys
           where key is not { Name: "type", Choices.Length: 1 }
           select Invariant($"| `{key.Name}` | {Takes(key)} | {key.Unit} | {key.Default}{key.Otherwise} | {key.Meaning} |"),
    ]);

    public static string Schema()
    {
        var schema = new JsonObject
        {
            ["$schema"] = "http://json-schema.org/draft-07/schema#",
            ["title"] = "ClockExchange scenario",
            ["allOf"] = new JsonArray(Link(ScenarioKeys.Top)),
            ["definitions"] = Object(Tables, table => table.Name, Definition),
        };
        var encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping;
        return schema.ToJsonString(new() { WriteIndented = true, NewLine = "\n", Encoder = encoder }) + "\n";
    }

    private static IEnumerable<KeyTable> Reachable(KeyTable table) =>
        [table, .. table.Keys.SelectMany(key => key.Tables).SelectMany(Reachable)];

    private static string Takes(Key key) => key.Shape switch
    {
        Shape.Text => key.Choices.Length > 0 ? $"one of {Quoted(key.Choices)}" : "text",
        Shape.Texts => "text or list",
        Shape.Words => $"some of {Quoted(key.Choices)}",
        Shape.Number when key.Allowed is (0, 1, true) => "true or false",
        Shape.Pattern => "times or a list",
        Shape.List => "number or list",
        Shape.Number => "number" + Range(key),
        Shape.Series => "series" + Range(key),
        Shape.Table or Shape.Labels => "keys",
        _ => "list",
    };

    private static string Quoted(string[] words) => string.Join(", ", words.Select(word => $"`{word}`"));

    private static string Range(Key key) => key.Allowed switch
    {
        { Least: <= -1e9, Most: >= 1e9 } => "",
        { Least: var least, Most: >= 1e9 } => Invariant($" ≥ {least}"),
        { Least: var least, Most: var most } when least == most => Invariant($" = {least}"),
        var (least, most, whole) => Invariant($"{(whole ? ", whole" : "")}, {least} to {most}"),
    };

    private static JsonObject Definition(KeyTable table) => new()
    {
        ["type"] = "object",
        ["properties"] = Object(table.Keys, key => key.Name, Property),
        ["required"] = Texts(table.Keys.Where(key => key.IsRequired).Select(key => key.Name)),
        ["additionalProperties"] = false,
    };

    private static JsonObject Property(Key key)
    {
        var property = key.Shape switch
        {
            Shape.Text => key.Choices.Length > 0 ? Word(key) : new() { ["type"] = Texts(["string", "number"]) },
            Shape.Texts => AnyOf(new JsonObject { ["type"] = "string" }, List(new() { ["type"] = "string" })),
            Shape.Words => AnyOf(Word(key), List(Word(key))),
            Shape.Number => Number(key),
            Shape.Series => AnyOf(Number(key), List(Number(key)), Link(SeriesTable.Keys)),
            Shape.List => AnyOf(Number(key), List(Number(key))),
            Shape.Pattern =>
                AnyOf(List(Number(key)), new JsonObject { ["type"] = "object", ["additionalProperties"] = Number(key) }),
            Shape.Labels => new() { ["type"] = Texts(["object", "string", "array"]) },
            Shape.Table => new() { ["allOf"] = new JsonArray(Link(key.Tables[0])) },
            _ => List(AnyOf([.. key.Tables.Select(Link)])),
        };
        property["description"] = key.Meaning + (key.Unit.Length > 0 ? $" ({key.Unit})" : "");
        if (key.Default is { } value)
        {
            property["default"] = value;
        }

        return property;
    }

    private static JsonObject Number(Key key) => new()
    {
        ["type"] = key.Allowed is (0, 1, true) ? Texts(["integer", "boolean"]) : key.Allowed.Whole ? "integer" : "number",
        ["minimum"] = key.Allowed.Least,
        ["maximum"] = key.Allowed.Most,
    };

    private static JsonObject Word(Key key) => new() { ["enum"] = Texts(key.Choices) };

    private static JsonObject List(JsonObject item) => new() { ["type"] = "array", ["minItems"] = 1, ["items"] = item };

    private static JsonObject AnyOf(params JsonNode[] forms) => new() { ["anyOf"] = new JsonArray(forms) };

    private static JsonObject Link(KeyTable table) => new() { ["$ref"] = $"#/definitions/{table.Name}" };

    private static JsonArray Texts(IEnumerable<string> texts) => [.. texts.Select(text => (JsonNode)text)];

    private static JsonObject Object<T>(IEnumerable<T> items, Func<T, string> name, Func<T, JsonNode> value) =>
        new(items.Select(item => KeyValuePair.Create(name(item), (JsonNode?)value(item))));
}
