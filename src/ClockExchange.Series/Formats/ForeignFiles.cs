using System.Text;

namespace ClockExchange.Series;

/// <summary>Names the kinds of file that people bring and that are not read.</summary>
internal static class ForeignFiles
{
    private const int OpeningBytes = 1 << 10;

    private static readonly (string Opening, string Kind)[] Signatures =
    [
        ("%PDF-", "a PDF"),
        ("\u0089PNG", "a picture"),
        ("\u00FF\u00D8\u00FF", "a picture"),
        ("PAR1", "a Parquet file"),
        ("SQLite format 3", "an SQLite database"),
        ("7z\u00BC\u00AF", "a 7-Zip archive"),
        ("Rar!", "a RAR archive"),
        ("UNA:", "an EDIFACT message, such as MSCONS"),
        ("UNB+", "an EDIFACT message, such as MSCONS"),
        ("100,NEM13", "a NEM13 file, which has meter readings months apart"),
        ("version https://git-lfs", "a Git LFS pointer, and not the file that it stands for"),
    ];

    private static readonly (string Mark, string Kind)[] Marks =
    [
        ("opendocument.spreadsheet", "an OpenDocument spreadsheet"),
        ("urn:schemas-microsoft-com:office:spreadsheet", "an Excel 2003 XML workbook"),
        ("<!doctype html", "a web page"),
        ("<html", "a web page"),
        ("<table", "a web page"),
    ];

    public static void Refuse(string path, ReadOnlySpan<byte> bytes)
    {
        var opening = Encoding.Latin1.GetString(bytes[..Math.Min(bytes.Length, OpeningBytes)]).TrimStart();
        var kind = Array.Find(Signatures, known => opening.StartsWith(known.Opening, StringComparison.Ordinal)).Kind;
        if (opening is ['<', ..] or ['P', 'K', ..])
        {
            kind ??= Array.Find(Marks, known => opening.Contains(known.Mark, StringComparison.OrdinalIgnoreCase)).Kind;
        }

        if (kind is not null)
        {
            throw new InputException($"{path}: this is {kind}, which is not read as a series. Export the data as CSV or XLSX.");
        }
    }
}
