using System.Text.RegularExpressions;
using ClockExchange.Series;
using NodaTime;

namespace ClockExchange.Scenarios.Drafts;

/// <summary>Finds the part of a file's name that says which time it covers.</summary>
internal static partial class DatedNames
{
    private const string Year = "(?<year>20[0-9]{2})";
    private const string Month = "(?<month>0[1-9]|1[0-2])";
    private const string Day = "(?:0[1-9]|[12][0-9]|3[01])";
    private const string Joint = "[-_.]?";
    private const string Until = "(?:[ _-]+(?:to|bis|tot|au|al)(?=[ _-]+[0-9]))?";

    /// <summary>
    /// The name without that part, such as <c>flat 2</c> from <c>flat 2 2026-06</c>. A number or a word may as well be the
    /// home's, so it goes only if it fits the days that the file holds.
    /// </summary>
    public static string Undated(string name, DateInterval days)
    {
        var only = days.Length <= 33 ? days.Start.PlusDays(days.Length / 2).Month : 0;
        var bare = Date().Replace(WithoutDays(name), date => HasYear(date) ? "" : date.Value);
        bare = bare != name ? bare : MonthAndYear().Replace(name, date => HasYear(date) && HasMonth(date) ? "" : date.Value);
        bare = bare != name ? bare : Word().Replace(name, word => IsPeriod(word) ? "" : word.Value);
        bare = bare != name ? bare : LastMonth().Replace(name, date => HasMonth(date) ? "" : date.Value);
        return bare.Trim(' ', '_', '-', '.');

        // The day of the download may be in the next year.
        bool HasYear(Match date) => Number(date, "year") is var year && year >= days.Start.Year && year <= days.End.Year + 1;

        bool HasMonth(Match date) => Number(date, "month") == only;

        bool IsPeriod(Match word) => word.Groups["year"].Success ? HasYear(word)
            : word.Groups["quarter"].Success ? days.Length is > 33 and <= 94
            : only > 0 && DateText.MonthOf(word.ValueSpan) == only;

        static int Number(Match date, string part) => int.Parse(date.Groups[part].ValueSpan, provider: null);
    }

    /// <summary>The name without its whole dates, which are never a home's.</summary>
    public static string WithoutDays(string name)
    {
        const int DigitsInADate = 8;
        var bare = Date().Replace(name, date => date.Value.Count(char.IsAsciiDigit) >= DigitsInADate ? "" : date.Value);
        return bare == name ? name : bare.Trim(' ', '_', '-', '.');
    }

    [GeneratedRegex($"(?<![0-9])(?:{Year}{Joint}{Month}(?:{Joint}{Day}(?:[T_-]?[0-9]{{6}})?)?"
        + $"|{Day}{Joint}{Month}{Joint}{Year})(?![0-9]){Until}")]
    private static partial Regex Date();

    [GeneratedRegex($"(?<![0-9]){Month}{Joint}{Year}(?![0-9])")]
    private static partial Regex MonthAndYear();

    [GeneratedRegex($@"(?<![0-9]){Year}(?![0-9])|(?<quarter>[Qq][1-4])(?![0-9])|\p{{L}}+")]
    private static partial Regex Word();

    [GeneratedRegex($"(?<![0-9]){Month}$")]
    private static partial Regex LastMonth();
}
