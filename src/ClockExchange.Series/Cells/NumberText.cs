using System.Globalization;

namespace ClockExchange.Series;

/// <summary>What a number shows about its file's decimal mark.</summary>
[Flags]
internal enum Marks
{
    None = 0,
    Point = 1,
    Comma = 2,

    /// <summary>As in 1.234, where the point may also set thousands apart.</summary>
    MaybePoint = 4,
    MaybeComma = 8,
}

/// <summary>Reads numbers in any national style.</summary>
internal static class NumberText
{
    /// <summary>No reading or price is larger, and sums of such numbers stay within a decimal.</summary>
    public const double Largest = 1e15;

    private const int Longest = 64;
    private const string Spaces = " '’\u00A0\u202F\u2009";

    public static bool IsMissing(ReadOnlySpan<char> cell) =>
        cell is "" or "-" or "--" or "---" or "–" or "—" or "?" or "N/A" or "n/a" or "NA" or "n/e" or "n.a." or "#N/A" or "#NV"
            or "NaN" or "nan" or "null" or "Null" or "NULL" or "None" or "unknown" or "unavailable" or "missing";

    /// <summary>Reads a number. A mark that may be either kind is read as the decimal mark.</summary>
    public static bool TryParse(ReadOnlySpan<char> cell, out double value, out Marks marks)
    {
        (value, marks) = (0, Marks.None);
        var isNegative = cell is ['-' or '−' or '–', ..];
        cell = isNegative || cell is ['+', ..] ? cell[1..] : cell;
        var found = cell.Length is > 0 and <= Longest
            && (TryShort(cell, ref value, ref marks) || TryLong(cell, ref value, ref marks));
        value = isNegative ? -value : value;
        return found;
    }

    /// <summary>Splits a unit or a currency sign off a number.</summary>
    public static ReadOnlySpan<char> WithoutUnit(ReadOnlySpan<char> cell, out ReadOnlySpan<char> unit)
    {
        var end = cell.LastIndexOfAnyInRange('0', '9') + 1;
        var isPrefix = cell is ['€' or '$' or '£', ..];
        unit = isPrefix ? cell[..1] : cell[end..].Trim();
        return isPrefix ? cell[1..].Trim() : cell[..end];
    }

    /// <summary>Digits with at most one mark. Up to 15 of them, one division gives the nearest double.</summary>
    private static bool TryShort(ReadOnlySpan<char> cell, ref double value, ref Marks marks)
    {
        var (digits, scale, at) = (0L, 1L, -1);
        if (cell.Length > 15 || cell is "." or ",")
        {
            return false;
        }

        for (var i = 0; i < cell.Length; i++)
        {
            if (char.IsAsciiDigit(cell[i]))
            {
                (digits, scale) = ((10 * digits) + cell[i] - '0', at < 0 ? 1 : 10 * scale);
            }
            else if (at < 0 && cell[i] is '.' or ',')
            {
                at = i;
            }
            else
            {
                return false;
            }
        }

        var isOpen = scale == 1000 && at is >= 1 and <= 3 && cell[0] != '0';
        marks = at < 0 ? Marks.None
            : cell[at] == '.' ? isOpen ? Marks.MaybePoint : Marks.Point
            : isOpen ? Marks.MaybeComma : Marks.Comma;
        value = (double)digits / scale;
        return true;
    }

    private static bool TryLong(ReadOnlySpan<char> cell, ref double value, ref Marks marks)
    {
        var at = cell.LastIndexOfAny('.', ',');
        var isGroup = at >= 0 && cell.IndexOf(cell[at]) < at;
        marks = at < 0 ? Marks.None : (cell[at] == '.') != isGroup ? Marks.Point : Marks.Comma;
        at = isGroup ? -1 : at;
        Span<char> plain = stackalloc char[Longest];
        var (length, whole) = (0, at < 0 ? cell.Length : at);
        for (var i = 0; i < cell.Length; i++)
        {
            if (i >= whole || !(cell[i] is '.' or ',' || Spaces.Contains(cell[i])))
            {
                plain[length++] = i == at ? '.' : cell[i];
            }
            else if (i == 0 || (whole - i) % 4 != 0)
            {
                return false;
            }
        }

        return double.TryParse(
            plain[..length], NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent, CultureInfo.InvariantCulture, out value)
            && char.IsAsciiDigit(cell[^1]);
    }
}
