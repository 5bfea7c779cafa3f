using System.Globalization;

namespace ClockExchange.Series;

/// <summary>
/// Reads a date, a time, both, or a range of them from one cell. Lists of patterns are too slow and never complete.
/// </summary>
internal static class StampText
{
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
        if (!TryStamp(ref text, out start))
        {
            return TryHours(cell, out start, out end);
        }

        text.Skip(" \u00A0");
        return text.Rest.IsEmpty
            || ((text.Skip("-–—/~") || text.Take("to") || text.Take("bis"))
                && TryStamp(ref text, out end) && text.Rest.IsEmpty);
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
        var (from, to) = (0, 0);
        var found = text.Digits(out from) is 1 or 2 && text.Skip(" \u00A0-–") && text.Digits(out to) is 1 or 2
            && text.Rest is "" or "h" && from < 24 && to % 24 == (from + 1) % 24;
        start = found ? new(default, true, from * Stamp.Hour, Stamp.NoOffset) : default;
        end = found ? start with { Second = to * Stamp.Hour } : default;
        return found;
    }

    private static bool TryStamp(ref Cursor text, out WrittenStamp stamp)
    {
        text.Skip(" \u00A0");
        var date = DateText.Read(ref text);
        var before = text.Rest;
        var isIso = date != default && text.Skip("T:_");
        _ = date != default && text.Skip("., \u00A0") && (text.Take("klo ") || text.Take("kl. ") || text.Take("at "));
        var hasTime = TimeText.TryRead(ref text, date != default, isIso, out var second, out var hasSeconds);
        text.Rest = hasTime ? text.Rest : before;
        var offset = hasTime ? TimeText.ReadOffset(ref text, isIso || hasSeconds) : Stamp.NoOffset;
        stamp = new(date, hasTime, hasTime ? second : 0, offset);
        return hasTime || stamp.HasDate;
    }
}
