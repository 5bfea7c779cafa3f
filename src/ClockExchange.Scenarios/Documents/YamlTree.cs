using System.Globalization;
using System.Text.RegularExpressions;
using ClockExchange.Series;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;
using YamlScalar = YamlDotNet.Core.Events.Scalar;

namespace ClockExchange.Scenarios.Documents;

/// <summary>
/// Reads one YAML document into nodes. An alias shares its anchor's node, but counts in full against the limits.
/// </summary>
internal sealed partial class YamlTree
{
    private readonly string file;
    private readonly Parser parser;
    private readonly List<string> keys = [];
    private readonly Dictionary<AnchorName, (Node Node, long Size)> anchors = [];
    private long size;

    private YamlTree(string file, string text) => (this.file, parser) = (file, new(new StringReader(text)));

    private int Line => (int)(parser.Current?.Start.Line ?? 1);

    public static Mapping Read(string file, string text)
    {
        var tree = new YamlTree(file, text);
        try
        {
            return tree.ReadDocument();
        }
        catch (Exception error) when (error is YamlException or InvalidOperationException or ArgumentException or FormatException)
        {
            var (line, hint) = Explain(error, error is YamlException yaml ? (int)yaml.Start.Line : tree.Line, text.Split('\n'));
            throw tree.Refuse(line, $"this is not valid YAML. {hint}");
        }
    }

    /// <summary>
    /// Finds the characters that an editor does not show, since the parser blames the start of the mapping for them.
    /// </summary>
    private static (int Line, string Hint) Explain(Exception error, int line, string[] lines)
    {
        var from = Math.Clamp(line - 1, 0, lines.Length);
        var tab = Array.FindIndex(lines, from, each => each.TrimStart(' ').StartsWith('\t'));
        var hard = Array.FindIndex(lines, 0, Math.Min(from + 2, lines.Length), StructuralHardSpace().IsMatch);
        return tab >= 0 && (tab == from || error.Message.Contains(" tab", StringComparison.Ordinal))
            ? (tab + 1, "Indent with spaces, not tabs")
            : hard >= 0 ? (hard + 1, "The line has a no-break space; type a plain one")
            : (line, error is YamlException ? error.Message : "Look for a bracket or a quote that is not closed");
    }

    /// <summary>A no-break space where YAML needs a plain one: in the indentation, or after the line's dash or key.</summary>
    [GeneratedRegex(@"^[ -]*(?:[\w""']+:)?[\u00A0\u202F]|^[^#""']*[:,][\u00A0\u202F]")]
    private static partial Regex StructuralHardSpace();

    private static bool IsNumber(YamlScalar scalar, out double number) =>
        double.TryParse(scalar.Value, NumberStyles.Float, CultureInfo.InvariantCulture, out number) && scalar.Anchor.IsEmpty
            && scalar.Tag.IsEmpty && scalar.Style == ScalarStyle.Plain;

    private Mapping ReadDocument()
    {
        parser.Consume<StreamStart>();
        Mapping? root = null;
        while (parser.TryConsume<DocumentStart>(out _))
        {
            var node = ReadNode(0);
            root = node is Scalar { Text: null } ? root
                : root is not null ? throw Refuse(node.Line, "a second document starts here, but a file holds one market")
                : node as Mapping ?? throw Refuse(node.Line, $"expected a scenario's keys and values, but found {node.Shown}");
            parser.Consume<DocumentEnd>();
        }

        return root ?? throw Refuse(1, "the file is empty");
    }

    private Node ReadNode(int depth)
    {
        parser.Accept<ParsingEvent>(out _);
        var (line, before) = (Line, size);
        if (parser.TryConsume<AnchorAlias>(out var alias))
        {
            var (shared, sharedSize) = anchors.TryGetValue(alias.Value, out var found)
                ? found
                : throw Refuse(line, $"no anchor named {Spelling.Quote(alias.Value.Value)} is complete before this alias");
            Grow(sharedSize);
            return shared;
        }

        if (depth > InputLimits.Depth)
        {
            throw Refuse(line, $"the nesting is deeper than the limit of {InputLimits.Depth} levels");
        }

        Grow(InputLimits.NumbersInAValue);
        var start = parser.Consume<NodeEvent>();
        if (start.Tag is { IsEmpty: false, IsNonSpecific: false } tag
            && !tag.Value.StartsWith("tag:yaml.org,2002:", StringComparison.Ordinal))
        {
            throw Refuse(line, $"the tag {Spelling.Quote(tag.Value)} has no meaning here. Put text that starts with ! in quotes");
        }

        var node = start switch
        {
            YamlScalar { Style: ScalarStyle.Plain, Value: "" or "~" or "null" or "Null" or "NULL" } => new Scalar(line, null),
            YamlScalar scalar => new Scalar(line, scalar.Value),
            SequenceStart => ReadList(line, depth),
            _ => ReadMapping(line, depth),
        };
        if (!start.Anchor.IsEmpty)
        {
            anchors[start.Anchor] = (node, size - before);
        }

        return node;
    }

    private Node ReadList(int line, int depth)
    {
        var numbers = new List<double>();
        var lines = new List<int>();
        while (parser.Accept<YamlScalar>(out var scalar) && IsNumber(scalar, out var number))
        {
            Grow(1);
            numbers.Add(number);
            lines.Add(Line);
            parser.MoveNext();
        }

        if (parser.TryConsume<SequenceEnd>(out _))
        {
            return new Numbers(line, [.. numbers]) { Lines = lines.Count > 0 && lines[^1] != line ? [.. lines] : null };
        }

        List<Node> items = [.. numbers.Zip(lines, (number, at) => new Scalar(at, number.ToString(CultureInfo.InvariantCulture)))];
        while (!parser.TryConsume<SequenceEnd>(out _))
        {
            items.Add(ReadNode(depth + 1));
        }

        return new Sequence(line, items);
    }

    private Mapping ReadMapping(int line, int depth)
    {
        var (entries, merged) = (new List<MappingEntry>(), new List<MappingEntry>());
        while (!parser.TryConsume<MappingEnd>(out _))
        {
            var name = ReadNode(depth + 1);
            var key = name is Scalar { Text: var text }
                ? text ?? ""
                : throw Refuse(name.Line, $"a key must be text, not {name.Shown}");
            keys.Add(key);
            var value = ReadNode(depth + 1);
            if (key == "<<")
            {
                merged.AddRange((value is Sequence list ? list.Items : [value]).SelectMany(item =>
                    (item as Mapping ?? throw Refuse(name.Line, $"only keys and values can be merged, not {item.Shown}"))
                        .Entries));
            }
            else
            {
                entries.Add(new(name.Line, key, value));
            }

            keys.RemoveAt(keys.Count - 1);
        }

        if (merged.Count > 0)
        {
            entries.AddRange([.. merged.ExceptBy(entries.Select(entry => entry.Key), entry => entry.Key)]);
        }

        return new(line, entries);
    }

    private void Grow(long numbers)
    {
        if ((size += numbers) > (long)InputLimits.Values * InputLimits.NumbersInAValue)
        {
            throw Refuse(
                Line, $"with its aliases written out, the file holds more than the limit of {InputLimits.Values} values");
        }
    }

    private InputException Refuse(int line, string cause) => new(Problems.Describe(file, line, Spelling.Path(keys), cause));
}
