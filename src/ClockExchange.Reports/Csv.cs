using System.Globalization;

namespace ClockExchange.Reports;

/// <summary>Writes tables as RFC 4180 CSV that is the same in every locale, and in which text never becomes a formula.</summary>
public static class Csv
{
    public static void Write(Stream stream, IEnumerable<string> header, IEnumerable<IEnumerable<Cell>> rows)
    {
        using var writer = new StreamWriter(stream, leaveOpen: true);
        foreach (var row in rows.Prepend(header.Select(name => (Cell)name)))
        {
            writer.Write(string.Join(',', row.Select(cell => cell.Text)));
            writer.Write('\n');
        }
    }

    public readonly record struct Cell(string Text)
    {
        public static implicit operator Cell(double number) => new((number + 0.0).ToString(CultureInfo.InvariantCulture));

        public static implicit operator Cell(double? number) => number is { } known ? known : new Cell("");

        public static implicit operator Cell(int number) => (double)number;

        public static implicit operator Cell(decimal? money) => new(money?.ToString("0.00", CultureInfo.InvariantCulture) ?? "");

        public static implicit operator Cell(string text) => new(UserText.CsvCell(text));
    }
}
