using System.Globalization;
using System.IO.Compression;
using System.Text;
using ExcelDataReader;

namespace ClockExchange.Series;

/// <summary>Reads one sheet of an Excel workbook as text.</summary>
internal static class Workbook
{
    private const int RowsInASheet = 1 << 20;

    static Workbook() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public static bool Is(ReadOnlySpan<byte> bytes) => bytes is [0x50, 0x4B, 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..];

    public static Table Read(string path, ReadOnlyMemory<byte> bytes, string? sheet, SeriesLimits limits)
    {
        Dictionary<string, Table> sheets;
        try
        {
            sheets = ReadSheets(path, bytes.ToArray(), limits);
        }
        catch (Exception error) when (error is not (InputException or OutOfMemoryException))
        {
            // The library lets through whatever a damaged archive or its XML raises.
            throw new InputException($"{path}: this is not an Excel workbook that can be read. {error.Message}");
        }

        var names = sheets.Keys.ToList();
        var found = sheet is not null ? Words.Match(sheet, names, name => name)
            : names.Count == 1 ? names
            : names.FindAll(name => Heading.Find(sheets[name]) is { HasNumbers: true });
        var cause = sheet is null ? "it is unclear which sheet holds the series" : $"no one sheet is {Spelling.Quote(sheet)}";
        return found is [var only]
            ? sheets[only]
            : throw new InputException($"{path}: {cause}. Give --sheet with one of {Words.List(names)}.");
    }

    private static Dictionary<string, Table> ReadSheets(string path, byte[] bytes, SeriesLimits limits)
    {
        if (bytes[0] == 0x50)
        {
            // An entry never yields more than the length that it declares.
            using var archive = new ZipArchive(new MemoryStream(bytes));
            if (archive.Entries.Sum(entry => (double)entry.Length) > limits.UnzippedBytes)
            {
                throw new InputException(
                    $"{path}: unzipped, the workbook is larger than the limit of {limits.UnzippedBytes >> 20} MiB.");
            }
        }

        var sheets = new Dictionary<string, Table>();
        using var reader = ExcelReaderFactory.CreateReader(new MemoryStream(bytes));
        var cells = 0L;
        do
        {
            // The library makes up every row below the highest number, which is negative once it has overflowed.
            if (reader.RowCount is < 0 or > RowsInASheet)
            {
                throw new InvalidDataException(Invariant($"A row's number is not from 1 to {RowsInASheet:N0}."));
            }

            cells += (long)reader.RowCount * Math.Max(1, reader.FieldCount);
            if (cells > limits.Cells)
            {
                throw new InputException(Invariant($"{path}: the file has more than the limit of {limits.Cells:N0} cells."));
            }

            var table = sheets[reader.Name] = new(path, limits);
            for (var line = 1; reader.Read(); line++)
            {
                for (var column = 0; column < reader.FieldCount; column++)
                {
                    table.Add(ToText(reader.GetValue(column)));
                }

                table.EndRow(line);
            }
        }
        while (reader.NextResult());
        return sheets;
    }

    private static string ToText(object? value)
    {
        switch (value)
        {
            case DateTime time:
                // Times are stored as fractions of a day, so they can fall just short of the second.
                time = time.AddMilliseconds(500);
                return time.Year > 1904 ? time.ToString("yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture)
                    : time.Date == new DateTime(1900, 1, 1) && time.TimeOfDay.TotalSeconds < 1 ? "24:00"
                    : time.ToString("HH:mm:ss", CultureInfo.InvariantCulture);
            case TimeSpan span:
                span += TimeSpan.FromMilliseconds(500);
                return Invariant($"{(int)span.TotalHours:00}:{span.Minutes:00}:{span.Seconds:00}");
            case double number:
                // A fourth decimal keeps 1.234 from looking like thousands.
                var text = number.ToString(CultureInfo.InvariantCulture);
                return text is [.., '.', _, _, _] ? text + "0" : text;
            default:
                return Convert.ToString(value, CultureInfo.InvariantCulture) ?? "";
        }
    }
}
