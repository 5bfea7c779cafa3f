using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace ClockExchange.Tests.Fuzzing.Engine;

/// <summary>Changes a document's values and shape, and keeps it well formed, so that it gets past the parser.</summary>
internal static class TreeMutator
{
    /// <summary>Mostly a changed tree, and sometimes damaged bytes.</summary>
    public static byte[] Bytes(Random random, JsonNode original) =>
        random.OneIn(5) ? ByteMutator.Mutate(random, Write(original)) : Write(Mutate(random, original));

    public static byte[] Write(JsonNode node) => Encoding.UTF8.GetBytes(node.ToJsonString());

    public static JsonNode Mutate(Random random, JsonNode original)
    {
        var root = original.DeepClone();
        var onlyNumbers = random.OneIn(2);
        for (var edits = random.Next(1, 4); edits > 0; edits--)
        {
            var nodes = Below(root).ToList();
            var numbers = nodes.FindAll(IsNumber);
            if (onlyNumbers && numbers.Count > 0)
            {
                // Drawing the key first keeps long lists from crowding out single values.
                ChangeNumbers(random, random.Pick([.. random.Pick([.. numbers.GroupBy(KeyOf)])]), numbers);
            }
            else if (nodes.Count > 0)
            {
                ChangeShape(random, random.Pick([.. random.Pick([.. nodes.GroupBy(KeyOf)])]), nodes);
            }
        }

        return root;
    }

    private static void ChangeNumbers(Random random, JsonNode one, List<JsonNode> numbers)
    {
        var odd = random.OddNumber(JsonElement.Parse(one.ToJsonString()).GetDouble());
        var changed = random.Next(3) switch
        {
            0 => numbers.FindAll(number => KeyOf(number) == KeyOf(one)),
            1 when one.Parent is JsonArray => numbers.FindAll(number => number.Parent == one.Parent),
            _ => [one],
        };
        changed.ForEach(number => Replace(number, JsonNode.Parse(odd)));
    }

    private static void ChangeShape(Random random, JsonNode node, List<JsonNode> nodes)
    {
        var other = random.Pick(nodes);
        switch (random.Next(8), node.Parent)
        {
            case (0, JsonArray list):
                list.Remove(node);
                break;
            case (0, JsonObject fields):
                fields.Remove(node.GetPropertyName());
                break;
            case (1, JsonArray list):
                list.Add(node.DeepClone());
                break;
            case (1, JsonObject fields):
                fields[random.OneIn(4) ? random.OddText() : KeyOf(other)] = other.DeepClone();
                break;
            case (2, _):
                Replace(node, JsonNode.Parse(random.Pick(["null", "[]", "{}", "true", "[null]", "[[]]", "[{}]", "0"])));
                break;
            case (3, _):
                Replace(node, random.OneIn(2) ? new JsonArray(node.DeepClone()) : other.DeepClone());
                break;
            case (4, _):
                Replace(node, random.Pick(nodes.FindAll(each => KeyOf(each) == KeyOf(node))).DeepClone());
                break;
            default:
                Replace(node, IsNumber(node) && !random.OneIn(4) ? JsonNode.Parse(random.OddNumber(1)) : random.OddText());
                break;
        }
    }

    private static void Replace(JsonNode node, JsonNode? with)
    {
        if (node.Parent is JsonArray list)
        {
            list[node.GetElementIndex()] = with;
        }
        else
        {
            node.Parent![node.GetPropertyName()] = with;
        }
    }

    private static bool IsNumber(JsonNode node) => node.GetValueKind() == JsonValueKind.Number;

    private static string KeyOf(JsonNode node) =>
        node.Parent switch { JsonObject => node.GetPropertyName(), null => "", var list => KeyOf(list) };

    private static IEnumerable<JsonNode> Below(JsonNode node) =>
        (node as JsonArray ?? (node as JsonObject)?.Select(field => field.Value) ?? [])
            .OfType<JsonNode>().SelectMany(child => Below(child).Prepend(child));
}
