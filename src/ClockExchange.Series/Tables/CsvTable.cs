using nietras.SeparatedValues;

namespace ClockExchange.Series;

/// <summary>Reads separated text in any encoding.</summary>
internal static class CsvTable
{
    private const int SampleBytes = 1 << 17;

    public static Table Read(string path, ReadOnlyMemory<byte> bytes, SeriesLimits limits)
    {
        if (bytes.Span.Contains((byte)0))
        {
            throw new InputException($"{path}: this is neither text nor an Excel workbook. Export the data as CSV or XLSX.");
        }

        var encoding = CodePages.Of(bytes.Span);
        var table = new Table(path, limits, bytes.Length)
        {
            Separator = FindSeparator(encoding.GetString(bytes.Span[..Math.Min(bytes.Length, SampleBytes)])),
        };
        using var text = new StreamReader(Archive.StreamOf(bytes), encoding, false, 1 << 15);
        try
        {
            Fill(table, text);
        }
        catch (NotSupportedException)
        {
            throw new InputException($"{path}: a row is longer than the limit of 16 million characters. Is a quote left open?");
        }

        return table;
    }

    private static void Fill(Table table, TextReader text)
    {
        var options = new SepReaderOptions(new Sep(table.Separator)) { HasHeader = false, DisableColCountCheck = true };
        using var reader = options.From(text);
        foreach (var row in reader)
        {
            for (var column = 0; column < row.ColCount; column++)
            {
                var cell = row[column].Span.Trim();
                if (cell is ['"', .., '"'] or ['=', '"', .., '"'])
                {
                    cell = cell[(cell.IndexOf('"') + 1)..^1];
                    cell = cell.Contains('"') ? cell.ToString().Replace("\"\"", "\"", StringComparison.Ordinal) : cell;

                    // A formula that keeps a spreadsheet from reading the text may itself be quoted.
                    cell = cell is ['=', '"', .., '"'] ? cell[2..^1] : cell;
                }
                else if (cell.ContainsAny('\n', '\r'))
                {
                    throw new InputException(
                        $"{table.Path}:{row.LineNumberFrom}: a quote (\") is left open. Close or remove it.");
                }

                table.Add(cell);
            }

            // The reader looks ahead of its first row, and gives that the next one's line.
            table.EndRow(row.RowIndex == 0 ? 1 : row.LineNumberFrom);
        }
    }

    /// <summary>
    /// The separator that sets a date apart in the most lines, or else the first that most lines have, or the first line.
    /// </summary>
    private static char FindSeparator(string sample)
    {
        var lines = sample.Split(['\n', '\r'], StringSplitOptions.RemoveEmptyEntries).Take(Heading.SampleRows).ToList();
        return "\t;|,".MaxBy(separator => (
            lines.Count(line => line.Split(separator) is { Length: > 1 } cells && cells.Take(40).Append(cells[^1]).Any(IsDate)),
            lines.Count(line => line.Contains(separator)) > lines.Count / 2,
            lines.Take(1).Any(header => header.Contains(separator))));

        static bool IsDate(string cell) =>
            StampText.TryParse(cell.AsSpan().Trim(" \"="), true, out var stamp, out _) && stamp.HasDate;
    }
}
