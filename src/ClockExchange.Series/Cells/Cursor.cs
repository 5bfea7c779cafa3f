namespace ClockExchange.Series;

/// <summary>Reads a text from left to right. To go back, set <see cref="Rest"/> to what it was.</summary>
internal ref struct Cursor(ReadOnlySpan<char> text)
{
    public ReadOnlySpan<char> Rest { get; set; } = text;

    public int Digits(out int value)
    {
        var length = 0;
        for (value = 0; length < Rest.Length && char.IsAsciiDigit(Rest[length]); length++)
        {
            value = unchecked((10 * value) + Rest[length] - '0');
        }

        Rest = Rest[length..];
        return length;
    }

    public ReadOnlySpan<char> Letters()
    {
        var length = 0;
        while (length < Rest.Length && char.IsLetter(Rest[length]))
        {
            length++;
        }

        var letters = Rest[..length];
        Rest = Rest[length..];
        return letters;
    }

    public bool Skip(scoped ReadOnlySpan<char> any)
    {
        var length = Rest.Length;
        while (!Rest.IsEmpty && any.Contains(Rest[0]))
        {
            Rest = Rest[1..];
        }

        return Rest.Length < length;
    }

    public bool Take(string word)
    {
        var found = Rest.Length >= word.Length && (Rest[0] | 0x20) == word[0]
            && Rest.StartsWith(word, StringComparison.OrdinalIgnoreCase);
        Rest = found ? Rest[word.Length..] : Rest;
        return found;
    }
}
