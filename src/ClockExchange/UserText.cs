namespace ClockExchange;

internal static class UserText
{
    /// <summary>A control character, or one that breaks a line or turns the direction of writing, and so garbles text.</summary>
    public static bool IsControl(char letter) =>
        char.IsControl(letter) || letter is (>= '\u2028' and <= '\u202E') or (>= '\u2066' and <= '\u2069');
}
