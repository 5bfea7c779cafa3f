using System.Globalization;

namespace ClockExchange.Scenarios.Documents;

/// <summary>
/// Reads the values of one mapping. A wrong value is recorded and replaced by a stand-in, so that reading goes on;
/// check <see cref="Failed"/> before building anything from them.
/// </summary>
internal sealed class Fields(Mapping mapping, string place, Problems problems)
{
    private readonly int problemsBefore = problems.Count;

    /// <summary>The keys that a misspelt one was taken for, which need not be reported again as missing.</summary>
    private List<string>? misspelt;

    public bool Failed => problems.Count > problemsBefore;

    public Node? this[string key] => mapping[key];

    /// <summary>Reports keys that are unknown or repeated.</summary>
    public void Expect(IReadOnlyCollection<string> known)
    {
        foreach (var (line, key, value) in mapping.Entries)
        {
            if (!known.Contains(key))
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

    public void Reject(string key, string cause) => problems.Add(mapping[key]?.Line ?? mapping.Line, PlaceOf(key), cause);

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

    public double Number(string key, Allowed allowed) => Required(key) is { } node ? ToNumber(node, key, -1, allowed) : allowed.Most;

    /// <summary>A list with one number a slot.</summary>
    public double[] List(string key, int slots, Allowed allowed)
    {
        var node = Required(key);
        var count = node switch { Numbers list => list.Values.Length, Sequence list => list.Items.Count, _ => -1 };
        if (count != slots)
        {
            if (node is not null)
            {
                Reject(key, count < 0
                    ? $"expected a list with one number a slot, but found {node.Shown}"
                    : $"the list has {count} value{(count == 1 ? "" : "s")}, but the market has {slots} slot{(slots == 1 ? "" : "s")}");
            }

            return new double[slots];
        }

        if (node is Numbers { Values: var values })
        {
            for (var h = 0; h < slots; h++)
            {
                Check(values[h], node.Line, key, h, allowed);
            }

            return values;
        }

        return [.. ((Sequence)node!).Items.Select((item, h) => ToNumber(item, key, h, allowed))];
    }

    private Node? Required(string key)
    {
        var node = mapping[key];
        if (node is null && misspelt?.Contains(key) != true)
        {
            problems.Add(mapping.Line, place, $"the key '{key}' is missing");
        }

        return node;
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

        var hint = text?.Contains(',') == true ? "; write a decimal point, and no thousands separator" : "";
        problems.Add(node.Line, PlaceOf(key, index), $"expected a number, but found {node.Shown}{hint}");
        return allowed.Most;
    }

    private double Check(double number, int line, string key, int index, Allowed allowed)
    {
        if (allowed.Objection(number) is not { } wanted)
        {
            return number;
        }

        problems.Add(line, PlaceOf(key, index), Invariant($"must be {wanted}, but is {number}"));
        return allowed.Most;
    }

    private string PlaceOf(string key, int index = -1) =>
        (place.Length > 0 ? $"{place}.{key}" : key) + (index < 0 ? "" : $", value {index + 1}");
}
