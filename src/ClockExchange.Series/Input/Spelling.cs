namespace ClockExchange.Series;

/// <summary>Shows users' words in messages, and finds the word that they may have meant.</summary>
public static class Spelling
{
    private const int Longest = 60;

    public static string Shorten(string text) => Cut(text, Longest);

    public static string Quote(string text) => $"'{Shorten(text)}'";

    /// <summary>Quotes a text that is at fault, and names a space in it that only looks like a plain one.</summary>
    public static string QuoteTyped(string text) =>
        text.AsSpan().ContainsAny('\u00A0', '\u202F') ? $"{Quote(text)}, which has a no-break space" : Quote(text);

    /// <summary>Quotes a text that the reader needs whole, such as a choice or a service's own words.</summary>
    public static string QuoteLong(string text) => $"'{Cut(text, InputLimits.NameLength)}'";

    /// <summary>The outermost of the keys that lead to a value.</summary>
    public static string Path(IEnumerable<string> keys) => string.Join('.', keys.Take(4).Select(Shorten));

    public static string Nearest(string word, IEnumerable<string> known) =>
        known.MinBy(candidate => Distance(Shorten(word).ToUpperInvariant(), candidate.ToUpperInvariant())) ?? "";

    /// <summary>Says that a word is unknown, with the nearest known one and then all of them.</summary>
    public static string Unknown(string what, string word, IReadOnlyCollection<string> known) =>
        $"unknown {what} {QuoteTyped(word)}. Did you mean '{Nearest(word, known)}'? Known: {string.Join(", ", known)}";

    private static string Cut(string text, int longest) => text.Length <= longest ? text : text[..longest] + "...";

    /// <summary>The number of letters to insert, delete or replace.</summary>
    private static int Distance(string from, string to)
    {
        var row = Enumerable.Range(0, to.Length + 1).ToArray();
        foreach (var letter in from)
        {
            var diagonal = row[0]++;
            for (var j = 1; j < row.Length; j++)
            {
                (row[j], diagonal) =
                    (Math.Min(Math.Min(row[j], row[j - 1]) + 1, diagonal + (letter == to[j - 1] ? 0 : 1)), row[j]);
            }
        }

        return row[^1];
    }
}
