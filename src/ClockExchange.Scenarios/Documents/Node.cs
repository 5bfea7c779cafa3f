using ClockExchange.Series;

namespace ClockExchange.Scenarios.Documents;

/// <summary>A value in a document, with the line that it starts on.</summary>
public abstract record Node(int Line)
{
    /// <summary>The number of items, if this is a list.</summary>
    public int? Length => this switch { Numbers list => list.Values.Length, Sequence list => list.Items.Count, _ => null };

    /// <summary>The value as an error message shows it.</summary>
    public string Shown => this switch
    {
        Scalar { Text: null } => "nothing",
        Scalar { Text: var text } => Spelling.QuoteTyped(text),
        Mapping => "keys and values",
        _ => "a list",
    };
}

/// <summary>Text, a number or a truth value as it was written; null if there is none.</summary>
internal sealed record Scalar(int Line, string? Text) : Node(Line);

internal sealed record Sequence(int Line, IReadOnlyList<Node> Items) : Node(Line);

/// <summary>
/// A list of nothing but numbers. Such lists are nearly all of a large file, so they get no node for each item.
/// </summary>
internal sealed record Numbers(int Line, double[] Values) : Node(Line)
{
    /// <summary>The line of each value, where that is known and not the list's own.</summary>
    public int[]? Lines { get; init; }
}

public sealed record Mapping(int Line, IReadOnlyList<MappingEntry> Entries) : Node(Line)
{
    public Node? this[string key]
    {
        get
        {
            for (var i = 0; i < Entries.Count; i++)
            {
                if (Entries[i].Key == key)
                {
                    return Entries[i].Value;
                }
            }

            return null;
        }
    }
}

public readonly record struct MappingEntry(int Line, string Key, Node Value);
