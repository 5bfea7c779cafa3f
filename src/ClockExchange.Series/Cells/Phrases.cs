namespace ClockExchange.Series;

/// <summary>
/// Words of one meaning, in lower case and without accents. A star stands for the rest of a word, since German, Dutch and the
/// Nordic languages join words: <c>*verbrauch*</c> finds Jahresverbrauch. A word that holds a term marked
/// <c>!</c> never counts, so that the yield, Ertrag, is not found in the contract, Vertrag.
/// </summary>
internal sealed class Phrases
{
    private readonly HashSet<string> whole;
    private readonly string[] openings;
    private readonly string[] parts;
    private readonly string[] exceptions;

    public Phrases(string list)
    {
        var terms = list.Split(' ');
        whole = [.. terms.Where(term => term is not ['!', ..] and not [.., '*'])];
        exceptions = [.. terms.Where(term => term[0] == '!').Select(term => term[1..])];
        openings = [.. terms.Where(term => term is [not '*', .., '*']).Select(term => term.Trim('*'))];
        parts = [.. terms.Where(term => term is ['*', .., '*']).Select(term => term.Trim('*'))];
    }

    public bool AreIn(string text) => Words.Split(text).Any(Include);

    public bool Include(string word) => whole.Contains(word)
        || ((openings.Any(opening => word.StartsWith(opening, StringComparison.Ordinal)) || HoldsAny(word, parts))
            && !HoldsAny(word, exceptions));

    private static bool HoldsAny(string word, string[] pieces) =>
        pieces.Any(piece => word.Contains(piece, StringComparison.Ordinal));
}
