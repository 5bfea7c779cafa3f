using System.Globalization;
using System.Text;

namespace ClockExchange.Reports;

/// <summary>Lays out text for a terminal.</summary>
public static class Terminal
{
    /// <summary>Spells out the characters with which users' text could move the cursor, colour or reorder the screen.</summary>
    public static string Escape(string text)
    {
        var safe = new StringBuilder();
        foreach (var letter in text)
        {
            var acts = UserText.IsControl(letter);
            _ = acts ? safe.Append(CultureInfo.InvariantCulture, $"\\u{(int)letter:x4}") : safe.Append(letter);
        }

        return safe.ToString();
    }

    /// <summary>A number for reading. One that rounds to zero has no sign.</summary>
    public static string Number(double value, int decimals = 2) =>
        (Math.Round(value, decimals) + 0.0).ToString("N" + decimals, CultureInfo.InvariantCulture);

    public static string Money(decimal? amount) => amount?.ToString("N2", CultureInfo.InvariantCulture) ?? "";

    /// <summary>Rounded up, so that it is still a bound.</summary>
    public static string UpperBound(double value) => Number(Math.Ceiling(Math.Round(100 * value, 6)) / 100);

    /// <summary>A path in a suggested command, quoted where a shell would act on it.</summary>
    public static string Argument(string path) => path.All(letter => char.IsLetterOrDigit(letter) || "/._-:".Contains(letter))
        ? path
        : $"'{path.Replace("'", "'\\''", StringComparison.Ordinal)}'";

    public static string Percent(double share, int decimals = 2) => Number(100 * share, decimals) + "%";

    public static string Count(int count, string thing) => $"{Number(count, 0)} {thing}{(count == 1 ? "" : "s")}";

    /// <summary>
    /// Writes rows in columns: the first aligned to the left and, unless they are text, the others to the right.
    /// </summary>
    public static void Table(TextWriter writer, IEnumerable<string[]> rows, bool text = false)
    {
        var cells = rows.Select(row => Array.ConvertAll(row, Escape)).ToList();
        var widths = cells[0].Select((_, column) => cells.Max(row => row[column].Length)).ToArray();
        foreach (var row in cells)
        {
            var padded =
                row.Select((cell, column) => column == 0 || text ? cell.PadRight(widths[column]) : cell.PadLeft(widths[column]));
            writer.WriteLine(string.Join("  ", padded).TrimEnd());
        }
    }
}
