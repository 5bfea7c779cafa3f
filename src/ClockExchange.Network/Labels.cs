namespace ClockExchange.Network;

internal static class Labels
{
    private const int MostLetters = 60;

    /// <summary>An element as messages and reports name it, such as <c>line 4 (High Street)</c>.</summary>
    public static string Of(string kind, long index, string? name) =>
        string.IsNullOrWhiteSpace(name) ? Invariant($"{kind} {index}") : Invariant($"{kind} {index} ({Shorten(name)})");

    public static string Shorten(string text) =>
        text.Length <= MostLetters ? text : string.Concat(text.EnumerateRunes().Take(MostLetters)) + "…";
}
