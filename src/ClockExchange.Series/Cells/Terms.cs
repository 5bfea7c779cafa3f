namespace ClockExchange.Series;

/// <summary>
/// Words of one meaning, in lower case and without accents. A star stands for the rest of a word, since German, Dutch and the
/// Nordic languages join words: <c>*verbrauch*</c> finds Jahresverbrauch.
/// </summary>
internal sealed class Terms
{
    private readonly HashSet<string> whole;
    private readonly string[] openings;
    private readonly string[] parts;

    public Terms(string list)
    {
        var terms = list.Split(' ');
        whole = [.. terms.Where(term => term[^1] != '*')];
        openings = [.. terms.Where(term => term is [not '*', .., '*']).Select(term => term.Trim('*'))];
        parts = [.. terms.Where(term => term is ['*', .., '*']).Select(term => term.Trim('*'))];
    }

    public bool AreIn(string text) => Words.Split(text).Any(Include);

    public bool Include(string word) => whole.Contains(word)
        || openings.Any(opening => word.StartsWith(opening, StringComparison.Ordinal))
        || parts.Any(part => word.Contains(part, StringComparison.Ordinal));
}
