using System.Globalization;
using System.IO.Compression;
using System.Text;
using System.Xml;
using ExcelDataReader;

namespace ClockExchange.Series;

/// <summary>Reads the sheets of an Excel workbook as text.</summary>
internal static class Workbook
{
    private const int RowsInASheet = 1 << 20;
    private const int DaysTo1904 = 1462;

    static Workbook() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public static bool Is(ReadOnlySpan<byte> bytes) => bytes is [0x50, 0x4B, 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..];

    public static List<(string Name, Table Table)> Read(string path, ReadOnlyMemory<byte> bytes, SeriesLimits limits)
    {
        try
        {
            return ReadSheets(path, bytes, limits);
        }
        catch (Exception error) when (error is not (InputException or OutOfMemoryException))
        {
            // The library lets through whatever a damaged archive or its XML raises.
            throw new InputException($"{path}: this is not an Excel workbook that can be read. {error.Message}");
        }
    }

    private static List<(string Name, Table Table)> ReadSheets(string path, ReadOnlyMemory<byte> bytes, SeriesLimits limits)
    {
        var from1904 = "";
        if (bytes.Span[0] == 0x50)
        {
            // An entry never yields more than the length that it declares.
            using var archive = new ZipArchive(Archive.StreamOf(bytes));
            if (archive.Entries.Sum(entry => (double)entry.Length) > limits.UnzippedBytes)
            {
                throw new InputException(
                    $"{path}: unzipped, the workbook is larger than the limit of {limits.UnzippedBytes >> 20} MiB.");
            }

            from1904 = Date1904(archive);
        }

        // The library knows the mark only as Excel writes it, and LibreOffice writes "true".
        var lateDays = from1904 == "true" ? DaysTo1904 : 0;
        var serialDays = from1904 is "true" or "1" ? DaysTo1904 : 0;
        var sheets = new List<(string Name, Table Table)>();
        using var reader = ExcelReaderFactory.CreateReader(Archive.StreamOf(bytes));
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

            var table = new Table(path, limits) { SerialDays = serialDays };
            sheets.Add((reader.Name ?? "", table));
            for (var line = 1; reader.Read(); line++)
            {
                for (var column = 0; column < reader.FieldCount; column++)
                {
                    table.Add(ToText(reader.GetValue(column), lateDays));
                }

                table.EndRow(line);
            }
        }
        while (reader.NextResult());
        return sheets;
    }

    /// <summary>The workbook's mark that it counts days from 1904, or nothing.</summary>
    private static string Date1904(ZipArchive archive)
    {
        if (archive.GetEntry("xl/workbook.xml") is not { } entry)
        {
            return "";
        }

        using var content = entry.Open();
        using var xml = XmlReader.Create(content, new() { DtdProcessing = DtdProcessing.Prohibit, XmlResolver = null });
        while (xml.Read())
        {
            if (xml.LocalName == "workbookPr")
            {
                return xml.GetAttribute("date1904") ?? "";
            }
        }

        return "";
    }

    private static string DateText(DateTime time, int lateDays)
    {
        // Times are stored as fractions of a day, so they can fall just short of the second.
        time = time.AddMilliseconds(500);
        if (time.Year > 1904)
        {
            return time.AddDays(lateDays).ToString("yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture);
        }

        var isDayOne = time.Date == new DateTime(1900, 1, 1) || time.Date == new DateTime(1904, 1, 2);
        return isDayOne && time.TimeOfDay.TotalSeconds < 1 ? "24:00" : time.ToString("HH:mm:ss", CultureInfo.InvariantCulture);
    }

    private static string ToText(object? value, int lateDays)
    {
        switch (value)
        {
            case DateTime time:
                return DateText(time, lateDays);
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
