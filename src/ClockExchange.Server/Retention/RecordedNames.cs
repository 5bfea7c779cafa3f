using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace ClockExchange.Server.Retention;

/// <summary>Changes the names of members within any message, wherever one stands beside its member's id, and in its warnings.</summary>
internal static class RecordedNames
{
    private const int IdLetters = 8;

    private static readonly string[] ListsOfTexts = ["warnings", "inconsistent"];

    /// <summary>The name of a member that has been made anonymous. The end of an id is random.</summary>
    public static string Anonymous(Guid member) => $"anonymous-{member.ToString("N")[^IdLetters..]}";

    /// <param name="message">What holds the names.</param>
    /// <param name="nameOf">A member's new name, or null to leave it.</param>
    public static T Replace<T>(T message, Func<Guid, string?> nameOf)
    {
        var tree = JsonSerializer.SerializeToNode(message, Wire.Strict);
        var objects = Objects(tree).ToList();
        var names = new Dictionary<string, string>();
        foreach (var each in objects)
        {
            if (each["name"] is { } name && (each["member"] ?? each["id"]) is JsonValue id && (Guid)id != Guid.Empty)
            {
                each["name"] = names[(string)name!] = nameOf((Guid)id) ?? (string)name!;
            }
        }

        var lists = objects.SelectMany(each => ListsOfTexts.Select(field => each[field])).OfType<JsonArray>();
        ReplaceInTexts([.. lists.Where(list => list.Count > 0)], names);
        return tree.Deserialize<T>(Wire.Strict)!;
    }

    /// <summary>The longest name is tried first, so that Anna Berg is not taken for Anna.</summary>
    private static void ReplaceInTexts(List<JsonArray> lists, Dictionary<string, string> names)
    {
        if (lists is [] || names.Count == 0)
        {
            return;
        }

        var any = new Regex($@"(?<!\w)(?:{string.Join('|', names.Keys.OrderByDescending(name => name.Length).Select(Regex.Escape))})(?!\w)");
        foreach (var list in lists)
        {
            for (var i = 0; i < list.Count; i++)
            {
                list[i] = any.Replace((string)list[i]!, match => names[match.Value]);
            }
        }
    }

    private static IEnumerable<JsonObject> Objects(JsonNode? node) => node switch
    {
        JsonObject fields => fields.SelectMany(field => Objects(field.Value)).Prepend(fields),
        JsonArray items when items.FirstOrDefault() is JsonObject => items.SelectMany(Objects),
        _ => [],
    };
}
