using System.Globalization;
using System.Text.Json;
using YamlDotNet.RepresentationModel;

namespace ClockExchange.Server.Tests.Agent;

/// <summary>Holds JSON against a schema of an OpenAPI file. A field that the schema does not name is a fault too.</summary>
internal sealed class OpenApiFile
{
    private readonly YamlNode root;

    public OpenApiFile(string path)
    {
        var yaml = new YamlStream();
        yaml.Load(new StringReader(File.ReadAllText(path)));
        root = yaml.Documents[0].RootNode;
    }

    public List<string> Faults(string route, string body)
    {
        var schema = root["paths"][route]["post"]["requestBody"]["content"]["application/json"]["schema"];
        return [.. Faults(schema, JsonElement.Parse(body), "$")];
    }

    private static YamlNode? Find(YamlNode node, string key) =>
        ((YamlMappingNode)node).Children.TryGetValue(key, out var value) ? value : null;

    private static double Bound(YamlNode schema, string key, double otherwise) =>
        Find(schema, key) is { } bound ? double.Parse(bound.ToString(), CultureInfo.InvariantCulture) : otherwise;

    private IEnumerable<string> Faults(YamlNode schema, JsonElement value, string place)
    {
        if (Find(schema, "$ref") is { } reference)
        {
            return Faults(reference.ToString().Split('/').Skip(1).Aggregate(root, (node, key) => node[key]), value, place);
        }

        return (schema["type"].ToString(), value.ValueKind) switch
        {
            ("object", JsonValueKind.Object) => FieldFaults(schema, value, place),
            ("array", JsonValueKind.Array) when value.GetArrayLength() >= Bound(schema, "minItems", 0) =>
                value.EnumerateArray().SelectMany(item => Faults(schema["items"], item, place + "[]")),
            ("boolean", JsonValueKind.True or JsonValueKind.False) => [],
            ("integer", JsonValueKind.Number) when value.TryGetInt64(out _) && IsInRange() => [],
            ("number", JsonValueKind.Number) when IsInRange() => [],
            _ => [$"{place} is {value}"],
        };

        bool IsInRange() => value.GetDouble() >= Bound(schema, "minimum", double.MinValue)
            && value.GetDouble() <= Bound(schema, "maximum", double.MaxValue);
    }

    private IEnumerable<string> FieldFaults(YamlNode schema, JsonElement value, string place)
    {
        var required = (Find(schema, "required") as YamlSequenceNode ?? []).Select(name => name.ToString());
        var missing = required.Where(name => !value.TryGetProperty(name, out _)).Select(name => $"{place}.{name} is missing");
        return missing.Concat(value.EnumerateObject().SelectMany(field => Find(schema["properties"], field.Name) is { } known
            ? Faults(known, field.Value, $"{place}.{field.Name}")
            : [$"{place}.{field.Name} is unknown"]));
    }
}
