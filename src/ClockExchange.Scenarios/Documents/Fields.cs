using System.Globalization;
using ClockExchange.Series;

namespace ClockExchange.Scenarios.Documents;

/// <summary>
/// Reads the values of one mapping. A wrong value is recorded and replaced by a stand-in, so that reading goes on;
/// check <see cref="Failed"/> before building anything from them.
/// </summary>
public sealed class Fields(Mapping mapping, string place, Problems problems)
{
    private const string DecimalHint = "; write a decimal point, and no thousands separator";

    private readonly int problemsBefore = problems.Count;

    /// <summary>The keys that a misspelt one was taken for, which need not be reported again as missing.</summary>
    private List<string>? misspelt;
    private List<string>? wrong;

    public bool Failed => problems.Count > problemsBefore || wrong is not null;

    public Node? this[string key] => mapping[key];

    /// <summary>The same keys, whose problems are not reported. <see cref="Failed"/> still tells of them.</summary>
    public Fields Unheard() => new(mapping, place, new(file: "", mayStop: false));

    /// <summary>Reports keys that are unknown or repeated.</summary>
    public void Expect(IReadOnlyCollection<string> known)
    {
        foreach (var (line, key, value) in mapping.Entries)
        {
            if (value is Scalar { Text: null } && key is [>= '0' and <= '9', ..])
            {
                // In { }, YAML reads 6,4 as the value 6 and a key 4.
                problems.Add(line, place, $"{Spelling.Quote(key)} stands alone after a comma{DecimalHint}");
            }
            else if (!known.Contains(key))
            {
                problems.Add(line, place, Spelling.Unknown("key", key, known));
                (misspelt ??= []).Add(Spelling.Nearest(key, known));
            }
            else if (!ReferenceEquals(mapping[key], value))
            {
                problems.Add(line, PlaceOf(key), "this key is given twice");
            }
        }
    }

    public void Reject(string key, string cause) => Blame(LineOf(key), key, -1, cause);

    /// <summary>Marks what was read for a key as a stand-in, where the cause was reported elsewhere.</summary>
    public void MarkWrong(string key) => (wrong ??= []).Add(key);

    public int LineOf(string key) => mapping[key]?.Line ?? mapping.Line;

    /// <summary>Reports a key as missing, unless a misspelling of it was reported.</summary>
    public void Missing(string key, string advice = "")
    {
        (wrong ??= []).Add(key);
        if (misspelt?.Contains(key) != true)
        {
            problems.Add(mapping.Line, place, $"the key '{key}' is missing{advice}");
        }
    }

    /// <summary>Whether what was read for this key is a stand-in.</summary>
    public bool IsWrong(string key) => wrong?.Contains(key) == true;

    /// <summary>Blames the first of two keys where it is above the second. Stand-ins are not compared.</summary>
    public void RequireOrder(string lowKey, double[] low, string highKey, double[] high)
    {
        var slot = Enumerable.Range(0, low.Length).FirstOrDefault(h => low[h] > high[h], -1);
        if (slot >= 0 && !IsWrong(lowKey) && !IsWrong(highKey))
        {
            var when = low.Length > 1 ? $" in slot {slot + 1}" : "";
            Reject(lowKey, Invariant($"must be at most '{highKey}', which is {high[slot]}{when}, but is {low[slot]}"));
        }
    }

    /// <summary>The mapping under a key, or null after recording a problem.</summary>
    public Fields? Nested(string key) => Required(key) is { } node ? Open(node, PlaceOf(key)) : null;

    /// <summary>
    /// The mappings of a list that has at least one. Messages call each by its name, or else by noun and number.
    /// </summary>
    public IEnumerable<Fields> Items(string key, string noun)
    {
        var node = Required(key);
        if (node is not (null or Sequence))
        {
            var found = node.Length is null ? $", but found {node.Shown}" : "";
            Reject(key, $"expected a list with at least one {noun}, each with its keys{found}");
        }

        foreach (var (index, item) in ((node as Sequence)?.Items ?? []).Index())
        {
            var name = (item as Mapping)?["name"] is Scalar { Text: [_, ..] text }
                ? Spelling.Shorten(text)
                : $"{noun} {index + 1}";
            if (Open(item, place.Length > 0 ? $"{place}.{name}" : name) is { } fields)
            {
                yield return fields;
            }
        }
    }

    /// <summary>The known words in a list of at least one. A single word stands for such a list.</summary>
    public string[] Choices(string key, IReadOnlyCollection<string> known)
    {
        var words = Required(key) switch { Sequence list => list.Items, { } one => [one], _ => [] };
        foreach (var word in words.Where(word => word is not Scalar { Text: { } text } || !known.Contains(text)))
        {
            problems.Add(word.Line, PlaceOf(key), word is Scalar { Text: { } text }
                ? Spelling.Unknown("word", text, known)
                : $"expected at least one of {string.Join(", ", known)}");
        }

        return [.. known.Where(each => words.Any(word => (word as Scalar)?.Text == each))];
    }

    /// <summary>One of a few words, or null if it is none of them.</summary>
    public string? Choice(string key, IReadOnlyCollection<string> known)
    {
        var word = Text(key);
        if (word is null || known.Contains(word))
        {
            return word;
        }

        Reject(key, Spelling.Unknown(key, word, known));
        return null;
    }

    public string? Text(string key)
    {
        switch (Required(key))
        {
            case Scalar { Text: { } text }:
                return text.Trim();
            case { } other:
                Reject(key, $"expected text, but found {other.Shown}");
                break;
        }

        return null;
    }

    /// <summary>One text or a list of at least one, or null after recording a problem.</summary>
    public string[]? Texts(string key)
    {
        if (mapping[key] is Sequence { Items: [_, ..] items } && items.All(item => item is Scalar { Text: not null }))
        {
            return [.. items.Select(item => ((Scalar)item).Text!.Trim())];
        }

        return Text(key) is { } text ? [text] : null;
    }

    public double Number(string key, Allowed allowed) =>
        Required(key) is { } node ? ToNumber(node, key, -1, allowed) : allowed.Most;

    /// <summary>A list with one number a slot.</summary>
    public double[] List(string key, int slots, Allowed allowed, string advice = "")
    {
        var node = Required(key);
        var count = node?.Length ?? -1;
        if (count != slots)
        {
            if (node is not null)
            {
                Reject(key, count < 0
                    ? $"expected a list with one number a slot, but found {node.Shown}"
                    : $"the list has {count} value{(count == 1 ? "" : "s")}, "
                        + $"but the market has {slots} slot{(slots == 1 ? "" : "s")}{advice}");
            }

            return new double[slots];
        }

        if (node is Numbers { Values: var values, Lines: var lines })
        {
            for (var h = 0; h < slots; h++)
            {
                Check(values[h], lines?[h] ?? node.Line, key, h, allowed);
            }

            return values;
        }

        return [.. ((Sequence)node!).Items.Select((item, h) => ToNumber(item, key, h, allowed))];
    }

    private Node? Required(string key)
    {
        var node = mapping[key];
        if (node is null)
        {
            Missing(key);
        }

        return node;
    }

    private Fields? Open(Node node, string at)
    {
        if (node is Mapping inner)
        {
            return new(inner, at, problems);
        }

        problems.Add(node.Line, at, $"expected keys and values, but found {node.Shown}");
        return null;
    }

    private double ToNumber(Node node, string key, int index, Allowed allowed)
    {
        var text = (node as Scalar)?.Text;
        if (double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number))
        {
            return Check(number, node.Line, key, index, allowed);
        }

        if (allowed == Allowed.ZeroOrOne && bool.TryParse(text, out var truth))
        {
            return truth ? 1 : 0;
        }

        var hint = text?.Contains(',') == true ? DecimalHint : "";
        Blame(node.Line, key, index, $"expected a number, but found {node.Shown}{hint}");
        return allowed.Most;
    }

    private double Check(double number, int line, string key, int index, Allowed allowed)
    {
        if (allowed.Objection(number) is not { } wanted)
        {
            return number;
        }

        Blame(line, key, index, Invariant($"must be {wanted}, but is {number}"));
        return allowed.Most;
    }

    private void Blame(int line, string key, int index, string cause)
    {
        (wrong ??= []).Add(key);
        problems.Add(line, PlaceOf(key, index), cause);
    }

    private string PlaceOf(string key, int index = -1) =>
        (place.Length > 0 ? $"{place}.{key}" : key) + (index < 0 ? "" : $", value {index + 1}");
}
