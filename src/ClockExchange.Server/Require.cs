using System.Diagnostics.CodeAnalysis;
using System.Globalization;

namespace ClockExchange.Server;

/// <summary>The checks that fields of many requests share.</summary>
internal static class Require
{
    public static void That([DoesNotReturnIf(false)] bool holds, string otherwise)
    {
        if (!holds)
        {
            throw new RefusalException(Refusal.Invalid, otherwise);
        }
    }

    public static void Name(string field, string name) => That(
        !string.IsNullOrWhiteSpace(name) && name.Length <= ServerLimits.NameLength && !name.Any(UserText.IsControl),
        $"{field} must have 1 to {ServerLimits.NameLength} characters, and no control characters.");

    /// <summary>An optional text of a few lines, such as an address.</summary>
    public static void Lines(string field, string? text) => That(
        text is null || (text.Length <= ServerLimits.TextLength && text.AsSpan().Count('\n') < ServerLimits.TextLines
            && !text.Any(letter => letter != '\n' && UserText.IsControl(letter))),
        $"{field} may have {ServerLimits.TextLength} characters in {ServerLimits.TextLines} lines, and no control characters.");

    public static void Between(string field, double value, double least, double most) =>
        That(value >= least && value <= most, Invariant($"{field} must be from {least} to {most}, but is {value}."));

    public static void Numbers(string field, double[] values, int count)
    {
        if (values.Length != count)
        {
            throw new RefusalException(Refusal.Invalid, $"{field} must have {count} numbers, but has {values.Length}.");
        }

        if (Array.FindIndex(values, value => !(Math.Abs(value) <= ServerLimits.Magnitude)) is >= 0 and var j)
        {
            Between($"{field}[{j}]", values[j], -ServerLimits.Magnitude, ServerLimits.Magnitude);
        }
    }

    /// <summary>Only ISO dates, since 01/02/2026 can be read in two ways.</summary>
    public static DateOnly Day(string text) =>
        DateOnly.TryParseExact(text, "O", CultureInfo.InvariantCulture, default, out var day)
            ? day
            : throw new RefusalException(Refusal.Invalid, "day must be a date such as 2026-06-21.");

    /// <summary>One of the names of an enum, in any case; null if none is given.</summary>
    public static T? Choice<T>(string field, string? text)
        where T : struct, Enum
    {
        var names = Enum.GetNames<T>();
        That(
            text is null || names.Contains(text, StringComparer.OrdinalIgnoreCase),
            $"{field} must be one of {string.Join(", ", names).ToLowerInvariant()}.");
        return text is null ? null : Enum.Parse<T>(text, ignoreCase: true);
    }

    public static T Found<T>(T? found, string what) =>
        found ?? throw new RefusalException(Refusal.NotFound, $"There is no such {what}.");
}
