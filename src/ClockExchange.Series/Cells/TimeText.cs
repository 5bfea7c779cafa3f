namespace ClockExchange.Series;

/// <summary>Reads the time of day of a stamp, and its offset from UTC.</summary>
internal static class TimeText
{
    public static bool TryRead(ref Cursor text, bool afterDate, bool isIso, out int second, out bool hasSeconds)
    {
        var minute = 0;
        var seconds = 0;
        second = 0;
        hasSeconds = false;
        var length = text.Digits(out var hour);

        // Some exchanges write the repeated hour as 2A:00 and 2B:00, in that order.
        text.Rest = text.Rest is ['A' or 'B', ':', ..] ? text.Rest[1..] : text.Rest;
        var hasMinutes = true;
        if (afterDate && (length == 4 && text.Rest is not ['-', _, _, '-', ..] || (length == 6 && isIso)))
        {
            hour *= length == 4 ? 100 : 1;
            (hour, minute, seconds) = (hour / 10_000, hour / 100 % 100, hour % 100);
        }
        else if (length is not (1 or 2))
        {
            return false;
        }
        else if (hasMinutes = text.Skip(afterDate ? ":h." : ":h"))
        {
            if (text.Digits(out minute) != 2
                || ((hasSeconds = text.Skip(afterDate ? ":." : ":")) && text.Digits(out seconds) != 2))
            {
                return false;
            }

            if (hasSeconds && text.Skip(".,") && text.Rest is [var tenths, ..])
            {
                seconds += tenths is >= '5' and <= '9' ? 1 : 0;
                text.Digits(out _);
            }
        }

        var before = text.Rest;
        text.Skip(" \u00A0\u202F");
        int? half = text.Take("am") || text.Take("a.m.") ? 0 : text.Take("pm") || text.Take("p.m.") ? 12 : null;
        text.Rest = half is not null || text.Take("uhr") ? text.Rest : before;
        second = ((half is null ? hour : (hour % 12) + half.Value) * Stamp.Hour) + (minute * 60) + seconds;
        return minute < 60 && seconds <= 60 && second <= Stamp.WholeDay && (half is null ? hasMinutes || afterDate : hour <= 12);
    }

    /// <summary>Reads an offset. After a bare 04:00, a joined -05:00 is the end of a range instead.</summary>
    public static short ReadOffset(ref Cursor text, bool isPrecise)
    {
        var before = text.Rest;
        var spaced = text.Skip(" (");
        var named = Zones.Abbreviation(text.Letters());
        var afterName = before.Length - text.Rest.Length;
        var sign = text.Rest is ['+', ..] ? 1 : text.Rest is ['-' or '−', ..] ? -1 : 0;
        if (sign != 0 && (named == 0 || (named is null && !before[..afterName].ContainsAnyExcept(' ', '(')))
            && (sign > 0 || isPrecise || spaced))
        {
            text.Rest = text.Rest[1..];
            var (length, minutes) = (text.Digits(out var hours), 0);
            (hours, minutes) = length == 4 ? (hours / 100, hours % 100) : (hours, 0);
            if (length is 1 or 2 or 4 && (!text.Skip(":") || text.Digits(out minutes) == 2) && hours <= 14 && minutes < 60
                && text.Rest is not [':' or '.' or '-', ..])
            {
                named = sign * ((60 * hours) + minutes);
            }
            else
            {
                text.Rest = before[afterName..];
            }
        }

        if (named is null)
        {
            text.Rest = before;
            return Stamp.NoOffset;
        }

        text.Skip(")");

        // Java and JavaScript write the zone's name after its offset.
        var isInWords = sign != 0 && text.Rest is [' ', '(', >= 'A', .., ')'] && !text.Rest[2..].Contains('(');
        text.Rest = isInWords || text.Rest is ['[', .., ']'] ? [] : text.Rest;
        return (short)named;
    }
}
