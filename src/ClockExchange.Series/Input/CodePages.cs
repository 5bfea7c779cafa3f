using System.Text;
using System.Text.Unicode;

namespace ClockExchange.Series;

/// <summary>
/// Tells the encoding of an export. Stamps and numbers are the same in all, so a wrong one can only misspell a name.
/// </summary>
internal static class CodePages
{
    private const int Windows = 1252;
    private const int MacRoman = 10000;
    private const int SampleBytes = 1 << 17;

    /// <summary>
    /// What exports hold beyond ASCII. The same bytes in the other code page are mostly rare signs and capitals.
    /// </summary>
    private const string Usual = "àáâãäåæçèéêíîñóôõöøùúüßØÅÜÖ€°²³\u00A0";

    public static Encoding Of(ReadOnlySpan<byte> text)
    {
        if (Utf8.IsValid(text))
        {
            return Encoding.UTF8;
        }

        var sample = text[..Math.Min(text.Length, SampleBytes)];
        var windows = CodePagesEncodingProvider.Instance.GetEncoding(Windows)!;
        var mac = CodePagesEncodingProvider.Instance.GetEncoding(MacRoman)!;
        var lead = mac.GetString(sample).Count(Usual.Contains) - windows.GetString(sample).Count(Usual.Contains);
        var hasMacLines = sample.Contains((byte)'\r') && !sample.Contains((byte)'\n');
        return lead > 0 || (lead == 0 && hasMacLines) ? mac : windows;
    }
}
