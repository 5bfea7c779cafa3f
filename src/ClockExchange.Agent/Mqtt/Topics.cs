using System.Security.Cryptography;
using System.Text;

namespace ClockExchange.Agent.Mqtt;

/// <summary>Keeps names from acting as levels or wildcards of a topic.</summary>
public static class Topics
{
    private const int LongestTopic = 500;
    private const int LongestLevel = 40;

    /// <summary>Whether a user's text is one topic, and not a pattern or one of the broker's own.</summary>
    public static bool IsTopic(string text) =>
        text.Length is > 0 and <= LongestTopic && text[0] != '$' && !text.Any(letter => letter is '+' or '#' || char.IsControl(letter));

    /// <summary>
    /// One level for a name, of the characters that Home Assistant allows in an id. A name that had to be changed gets a part of
    /// its hash, so that no two names share a level.
    /// </summary>
    internal static string Level(string name)
    {
        var plain = string.Concat(name.Take(LongestLevel).Select(letter => IsPlain(letter) ? letter : '_'));
        return plain == name && name is not ""
            ? name
            : $"{plain}_{Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(name)), 0, 4)}";
    }

    private static bool IsPlain(char letter) => char.IsAsciiLetterOrDigit(letter) || letter == '-';
}
