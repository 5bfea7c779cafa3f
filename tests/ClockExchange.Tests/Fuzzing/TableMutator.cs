using System.Globalization;
using System.Text.RegularExpressions;
using ClockExchange.Tests.Fuzzing.Engine;

namespace ClockExchange.Tests.Fuzzing;

/// <summary>Changes the lines, cells and numbers of a text, as a faulty export or a slip in a spreadsheet would.</summary>
internal static partial class TableMutator
{
    public static string Mutate(Random random, string text)
    {
        for (var edits = random.Next(1, 4); edits > 0; edits--)
        {
            text = random.Next(4) switch
            {
                0 => ChangeLines(random, [.. text.Split('\n')]),
                1 => Change(
                    random, text, Cell(), _ => random.OneIn(3) ? random.Pick(Cell().Matches(text)).Value : random.OddText()),
                2 => Change(random, text, Cell(), _ => random.OddNumber(1)),
                _ => Change(random, text, Digits(), digits => OddDigits(random, digits)),
            };
        }

        return text;
    }

    /// <summary>Changes one match, or all that equal it, so that a whole file can move to the year 1 or 9999.</summary>
    public static string Change(Random random, string text, Regex pattern, Func<string, string> change)
    {
        if (pattern.Matches(text) is not { Count: > 0 } matches)
        {
            return text;
        }

        var (chosen, everywhere) = (random.Pick(matches), random.OneIn(3));
        var changed = change(chosen.Value);
        return pattern.Replace(text, match =>
            match.Index == chosen.Index || (everywhere && match.Value == chosen.Value) ? changed : match.Value);
    }

    private static string OddDigits(Random random, string digits) => random.Next(4) switch
    {
        0 => new(random.Pick(['0', '9']), digits.Length),
        1 => "1".PadLeft(digits.Length, '0'),
        2 when long.TryParse(digits, out var number) => (number + random.Pick([-1, 1])).ToString(
            $"D{digits.Length}", CultureInfo.InvariantCulture),
        _ => random.Pick(["1900", "2199", "2100", "1970", "24", "25", "31", "60", "96", "100", "1440", "2147483647"]),
    };

    private static string ChangeLines(Random random, List<string> lines)
    {
        var at = random.Next(lines.Count);
        var count = random.OneIn(2) ? 1 : random.Next(lines.Count - at + 1);
        switch (random.Next(4))
        {
            case 0:
                lines.RemoveRange(at, count);
                break;
            case 1:
                lines.InsertRange(random.Next(lines.Count), lines.GetRange(at, count));
                break;
            case 2:
                lines.Reverse(at, count);
                break;
            default:
                lines[at] = lines[at][..random.Next(lines[at].Length + 1)];
                break;
        }

        return string.Join('\n', lines);
    }

    [GeneratedRegex("[^,;\t\n]+|$")]
    private static partial Regex Cell();

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits();
}
