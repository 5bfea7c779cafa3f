using System.Globalization;

namespace ClockExchange.Series;

/// <summary>
/// Reads a date, a time, both, or a range of them from one cell. Lists of patterns are too slow and never complete.
/// </summary>
internal static class StampText
{
    private const string Spaces = " \u00A0";

    /// <summary>The words that may open a range, stand before a time, join the ends of a range, and follow a time.</summary>
    private static readonly string[] From = ["from", "von", "vom", "ab", "van", "du", "de", "fra"];
    private static readonly string[] At = ["at", "kl", "klo", "um", "om", "à", "ore", "alle", "godz", "hour", "von", "de"];
    private static readonly string[] Until = ["to", "until", "bis", "tot", "til", "till", "au", "à", "a", "al"];
    private static readonly string[] OClock = ["h", "hr", "hrs", "u", "uur", "uhr"];

    /// <summary>Reads a cell. With <paramref name="bareNumbers"/>, 20240131 and Unix times count as stamps too.</summary>
    public static bool TryParse(ReadOnlySpan<char> cell, bool bareNumbers, out WrittenStamp start, out WrittenStamp end)
    {
        (start, end) = (default, default);
        if (cell.Length is < 3 or > 100)
        {
            return false;
        }

        if (!cell.ContainsAnyExceptInRange('0', '9'))
        {
            return bareNumbers && TryBare(cell, out start);
        }

        var text = new Cursor(cell.TrimStart('\''));
        SkipWord(ref text, From);
        if (!TryStamp(ref text, out start))
        {
            return TryHours(cell, out start, out end);
        }

        if (IsAtEnd(ref text))
        {
            return true;
        }

        if (!text.Skip("-–—/~") && !SkipWord(ref text, Until))
        {
            return false;
        }

        var afterSign = text.Rest;
        if (!TryStamp(ref text, out end))
        {
            text.Rest = afterSign;
            return start.HasTime && TryBareHour(ref text, out end) && IsAtEnd(ref text);
        }

        return IsAtEnd(ref text);
    }

    /// <summary>A date as a spreadsheet counts it, in days since 1900.</summary>
    public static bool TrySerial(ReadOnlySpan<char> cell, int laterDays, out WrittenStamp stamp)
    {
        var isSerial = NumberText.TryParse(cell, out var days, out _) && days is > 30_000 and < 70_000;
        stamp = isSerial ? FromUnix((long)Math.Round((days + laterDays - 25_569) * 1440) * 60, Stamp.NoOffset) : default;
        return isSerial;
    }

    private static bool TryBare(ReadOnlySpan<char> cell, out WrittenStamp stamp)
    {
        stamp = default;
        if (cell.Length is 10 or 13 && cell[0] == '1')
        {
            stamp = FromUnix(long.Parse(cell[..10], CultureInfo.InvariantCulture), 0);
            return true;
        }

        if (cell.Length is not (8 or 12 or 14))
        {
            return false;
        }

        var text = new Cursor(cell.Length == 8 ? cell : $"{cell[..8]}T{cell[8..]}");
        return TryStamp(ref text, out stamp) && stamp.Date.ToDay(DateOrder.Ymd) is not null;
    }

    private static WrittenStamp FromUnix(long seconds, short offset)
    {
        var time = DateTime.UnixEpoch.AddSeconds(seconds);
        return new(new(time.Year, time.Month, time.Day), true, (int)time.TimeOfDay.TotalSeconds, offset);
    }

    /// <summary>Reads whole hours such as <c>07 - 08</c>.</summary>
    private static bool TryHours(ReadOnlySpan<char> cell, out WrittenStamp start, out WrittenStamp end)
    {
        var text = new Cursor(cell);
        SkipWord(ref text, At);
        var to = 0;
        var found = text.Digits(out var from) is 1 or 2 && text.Skip(" \u00A0-–") && text.Digits(out to) is 1 or 2
            && IsAtEnd(ref text) && from < 24 && to % 24 == (from + 1) % 24;
        start = found ? new(default, true, from * Stamp.Hour, Stamp.NoOffset) : default;
        end = found ? start with { Second = to * Stamp.Hour } : default;
        return found;
    }

    /// <summary>Reads the 01 of <c>2026-06-21 00-01</c>.</summary>
    private static bool TryBareHour(ref Cursor text, out WrittenStamp stamp)
    {
        text.Skip(Spaces);
        var found = text.Digits(out var hour) is 1 or 2 && hour <= 24;
        stamp = found ? new(default, true, hour * Stamp.Hour, Stamp.NoOffset) : default;
        return found;
    }

    private static bool TryStamp(ref Cursor text, out WrittenStamp stamp)
    {
        text.Skip(Spaces);
        var date = DateText.Read(ref text);
        var hasDate = date != default;
        var before = text.Rest;
        var isIso = hasDate && text.Skip("T:_");
        if (hasDate)
        {
            text.Skip("., \u00A0");
        }

        if (text.Rest is [not (>= '0' and <= '9'), ..])
        {
            DateText.SkipWeekday(ref text);
            SkipWord(ref text, At);
        }

        if (!TimeText.TryRead(ref text, hasDate, isIso, out var second, out var hasSeconds))
        {
            text.Rest = before;
            stamp = new(date, false, 0, Stamp.NoOffset);
            return hasDate;
        }

        var offset = TimeText.ReadOffset(ref text, isIso || hasSeconds);
        if (!hasDate && text.Skip(", "))
        {
            date = DateText.Read(ref text);
        }

        stamp = new(date, true, second, offset);
        return true;
    }

    /// <summary>Passes the words that may close a stamp, and tells whether the cell ends there.</summary>
    private static bool IsAtEnd(ref Cursor text)
    {
        text.Skip(", \u00A0");
        if (!text.Rest.IsEmpty && !SkipWord(ref text, OClock))
        {
            // The start of a weekday may as well join a range, as "to" does.
            var before = text.Rest;
            DateText.SkipWeekday(ref text);
            text.Rest = text.Rest.IsEmpty ? text.Rest : before;
        }

        return text.Rest.IsEmpty;
    }

    private static bool SkipWord(ref Cursor text, string[] words)
    {
        var before = text.Rest;
        var letters = text.Letters();
        for (var i = 0; i < words.Length && !letters.IsEmpty; i++)
        {
            if (letters.Equals(words[i], StringComparison.OrdinalIgnoreCase))
            {
                text.Skip(". \u00A0");
                return true;
            }
        }

        text.Rest = before;
        return false;
    }
}
