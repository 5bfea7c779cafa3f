using System.Buffers;

namespace ClockExchange;

internal static class UserText
{
    private static readonly SearchValues<char> NeedsQuotes = SearchValues.Create(",;\"\t\r\n");

    /// <summary>A control character, or one that breaks a line or turns the direction of writing, and so garbles text.</summary>
    public static bool IsControl(char letter) =>
        char.IsControl(letter) || letter is (>= '\u2028' and <= '\u202E') or (>= '\u2066' and <= '\u2069');

    /// <summary>A text as one cell of a CSV file, which no spreadsheet splits or takes for a formula.</summary>
    public static string CsvCell(string text)
    {
        // A spreadsheet runs a cell that starts so, even in quotes. Many also split at semicolons and tabs.
        var safe = text.TrimStart() is ['=' or '+' or '-' or '@', ..] || text is ['\t' or '\r', ..] ? "'" + text : text;
        return safe.AsSpan().ContainsAny(NeedsQuotes) ? $"\"{safe.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : safe;
    }
}
