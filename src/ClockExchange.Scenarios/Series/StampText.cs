using System.Globalization;

namespace ClockExchange.Scenarios.Series;

/// <summary>
/// Reads a date, a time, both, or a range of them from one cell. Lists of patterns are too slow and never complete.
/// </summary>
internal ref struct StampText(ReadOnlySpan<char> text)
{
    private static readonly string[][] Months =
    [
        .. ("january januar janvier januari enero gennaio janeiro janner"
            + "|february februar fevrier februari febrero febbraio fevereiro"
            + "|march marz mars maart marzo marco mrt mrz|april avril abril aprile|may mai mei mayo maggio maio maj"
            + "|june juni juin junio giugno junho|july juli juillet julio luglio julho|august aout augustus agosto"
            + "|september septembre septiembre settembre setembro|october oktober octobre octubre ottobre outubro"
            + "|november novembre noviembre novembro|december dezember decembre diciembre dicembre dezembro")
        .Split('|').Select(names => names.Split(' ')),
    ];

    private static readonly string[] Weekdays =
        ("monday tuesday wednesday thursday friday saturday sunday "
        + "montag dienstag mittwoch donnerstag freitag samstag sonntag").Split(' ');

    private ReadOnlySpan<char> rest = text;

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

        var text = new StampText(cell.TrimStart('\''));
        if (!text.TryStamp(out start))
        {
            return TryHours(cell, out start, out end);
        }

        text.Skip(" \u00A0");
        return text.rest.IsEmpty
            || ((text.Skip("-–—/~") || text.Take("to") || text.Take("bis")) && text.TryStamp(out end) && text.rest.IsEmpty);
    }

    /// <summary>A date as a spreadsheet counts it, in days since 1900.</summary>
    public static bool TrySerial(ReadOnlySpan<char> cell, out WrittenStamp stamp)
    {
        var isSerial = NumberText.TryParse(cell, out var days, out _) && days is > 30_000 and < 70_000;
        stamp = isSerial ? FromUnix((long)Math.Round((days - 25_569) * 1440) * 60, Stamp.NoOffset) : default;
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

        return cell.Length is 8 or 12 or 14
            && new StampText(cell.Length == 8 ? cell : $"{cell[..8]}T{cell[8..]}").TryStamp(out stamp)
            && stamp.Date.ToDay(DateOrder.Ymd) is not null;
    }

    private static WrittenStamp FromUnix(long seconds, short offset)
    {
        var time = DateTime.UnixEpoch.AddSeconds(seconds);
        return new(new(time.Year, time.Month, time.Day), true, (int)time.TimeOfDay.TotalSeconds, offset);
    }

    /// <summary>Reads whole hours such as <c>07 - 08</c>.</summary>
    private static bool TryHours(ReadOnlySpan<char> cell, out WrittenStamp start, out WrittenStamp end)
    {
        var text = new StampText(cell);
        var (from, to) = (0, 0);
        var found = text.Digits(out from) is 1 or 2 && text.Skip(" \u00A0-–") && text.Digits(out to) is 1 or 2
            && text.rest is "" or "h" && from < 24 && to % 24 == (from + 1) % 24;
        start = found ? new(default, true, from * Stamp.Hour, Stamp.NoOffset) : default;
        end = found ? start with { Second = to * Stamp.Hour } : default;
        return found;
    }

    private bool TryStamp(out WrittenStamp stamp)
    {
        Skip(" \u00A0");
        var before = rest;
        if (!TryDate(out var date))
        {
            rest = before;
            if (!(IsWeekday(Letters()) && Skip("., ") && TryDate(out date)))
            {
                date = default;
                rest = before;
            }
        }

        before = rest;
        var isIso = date != default && Skip("T:_");
        _ = date != default && Skip("., \u00A0") && (Take("klo ") || Take("kl. ") || Take("at "));
        var hasTime = TryTime(date != default, isIso, out var second, out var hasSeconds);
        rest = hasTime ? rest : before;
        stamp = new(date, hasTime, hasTime ? second : 0, hasTime ? ReadOffset(isIso || hasSeconds) : Stamp.NoOffset);
        return hasTime || stamp.HasDate;
    }

    private bool TryDate(out WrittenDate date)
    {
        date = default;
        var length = Digits(out var first);
        if (length == 8)
        {
            date = new(first / 10_000, first / 100 % 100, first % 100);
            return date.ToDay(DateOrder.Ymd) is not null;
        }

        var mark = rest is [var next, ..] ? next : ' ';
        Skip("-./ ");
        if (rest is [var letter, ..] && char.IsLetter(letter))
        {
            var month = MonthOf(Letters());
            Skip("-./ ");
            if (length == 0 && Digits(out first) is 1 or 2)
            {
                length = Skip(", ") ? 2 : 0;
            }

            var lastLength = Digits(out var last);
            date = length == 4 ? new(first, month, last) : new(last < 100 ? 2000 + last : last, month, first);
            return month > 0 && (length, lastLength) is (4, 1 or 2) or (1 or 2, 2 or 4);
        }

        if (mark is not ('-' or '.' or '/') || Digits(out var middle) is not (1 or 2) || !Skip([mark]))
        {
            return false;
        }

        Skip(" ");
        var endLength = Digits(out var end);
        date = new(first, middle, end, mark == '.' && length < 4);
        return (length, endLength) is (4, 1 or 2) or (1 or 2, 2 or 4) && date != default;
    }

    private bool TryTime(bool afterDate, bool isIso, out int second, out bool hasSeconds)
    {
        var (minute, seconds) = (0, 0);
        (second, hasSeconds) = (0, false);
        var length = Digits(out var hour);
        var hasMinutes = true;
        if (afterDate && (length == 4 && rest is not ['-', _, _, '-', ..] || (length == 6 && isIso)))
        {
            hour *= length == 4 ? 100 : 1;
            (hour, minute, seconds) = (hour / 10_000, hour / 100 % 100, hour % 100);
        }
        else if (length is not (1 or 2))
        {
            return false;
        }
        else if (hasMinutes = Skip(afterDate ? ":h." : ":h"))
        {
            if (Digits(out minute) != 2 || ((hasSeconds = Skip(afterDate ? ":." : ":")) && Digits(out seconds) != 2))
            {
                return false;
            }

            if (hasSeconds && Skip(".,") && rest is [var tenths, ..])
            {
                seconds += tenths is >= '5' and <= '9' ? 1 : 0;
                Digits(out _);
            }
        }

        var before = rest;
        Skip(" \u00A0\u202F");
        int? half = Take("am") || Take("a.m.") ? 0 : Take("pm") || Take("p.m.") ? 12 : null;
        rest = half is not null || Take("uhr") ? rest : before;
        second = ((half is null ? hour : (hour % 12) + half.Value) * Stamp.Hour) + (minute * 60) + seconds;
        return minute < 60 && seconds <= 60 && second <= Stamp.WholeDay && (half is null ? hasMinutes || afterDate : hour <= 12);
    }

    /// <summary>Reads an offset. After a bare 04:00, a joined -05:00 is the end of a range instead.</summary>
    private short ReadOffset(bool isPrecise)
    {
        var before = rest;
        var spaced = Skip(" (");
        var named = Zones.Abbreviation(Letters());
        var (sign, afterName) = (rest is ['+', ..] ? 1 : rest is ['-' or '−', ..] ? -1 : 0, before.Length - rest.Length);
        if (sign != 0 && (named == 0 || (named is null && !before[..afterName].ContainsAnyExcept(' ', '(')))
            && (sign > 0 || isPrecise || spaced))
        {
            rest = rest[1..];
            var (length, minutes) = (Digits(out var hours), 0);
            (hours, minutes) = length == 4 ? (hours / 100, hours % 100) : (hours, 0);
            if (length is 1 or 2 or 4 && (!Skip(":") || Digits(out minutes) == 2) && hours <= 14 && minutes < 60
                && rest is not [':' or '.' or '-', ..])
            {
                named = sign * ((60 * hours) + minutes);
            }
            else
            {
                rest = before[afterName..];
            }
        }

        if (named is null)
        {
            rest = before;
            return Stamp.NoOffset;
        }

        Skip(")");
        rest = rest is ['[', .., ']'] ? [] : rest;
        return (short)named;
    }

    private static int MonthOf(ReadOnlySpan<char> name)
    {
        var word = Words.Fold(name.ToString());
        return word.Length < 3 ? 0
            : 1 + Array.FindIndex(Months, names => names.Any(month => month.StartsWith(word, StringComparison.Ordinal)));
    }

    private static bool IsWeekday(ReadOnlySpan<char> name)
    {
        var word = name.ToString();
        return word.Length >= 2 && Weekdays.Any(day => day.StartsWith(word, StringComparison.OrdinalIgnoreCase));
    }

    private int Digits(out int value)
    {
        var length = 0;
        for (value = 0; length < rest.Length && char.IsAsciiDigit(rest[length]); length++)
        {
            value = unchecked((10 * value) + rest[length] - '0');
        }

        rest = rest[length..];
        return length;
    }

    private ReadOnlySpan<char> Letters()
    {
        var length = 0;
        while (length < rest.Length && char.IsLetter(rest[length]))
        {
            length++;
        }

        var letters = rest[..length];
        rest = rest[length..];
        return letters;
    }

    private bool Skip(scoped ReadOnlySpan<char> any)
    {
        var length = rest.Length;
        while (!rest.IsEmpty && any.Contains(rest[0]))
        {
            rest = rest[1..];
        }

        return rest.Length < length;
    }

    private bool Take(string word)
    {
        var found = rest.Length >= word.Length && (rest[0] | 0x20) == word[0]
            && rest.StartsWith(word, StringComparison.OrdinalIgnoreCase);
        rest = found ? rest[word.Length..] : rest;
        return found;
    }
}
