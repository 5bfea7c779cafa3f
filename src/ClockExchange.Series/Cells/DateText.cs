namespace ClockExchange.Series;

/// <summary>Reads the date of a stamp, in numbers or with the name of its month.</summary>
public static class DateText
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

    private static readonly string[] Weekdays = ("monday tuesday wednesday thursday friday saturday sunday "
        + "montag dienstag mittwoch donnerstag freitag samstag sonntag maandag dinsdag woensdag donderdag vrijdag "
        + "zaterdag zondag "
        + "lundi mardi mercredi jeudi vendredi samedi dimanche lunes martes miercoles jueves viernes sabado domingo "
        + "lunedi martedi mercoledi giovedi venerdi sabato domenica segunda terca quarta quinta sexta "
        + "mandag tirsdag tisdag onsdag torsdag fredag lordag sondag "
        + "maanantai tiistai keskiviikko torstai perjantai lauantai sunnuntai").Split(' ');

    /// <summary>Reads a date, which may follow its weekday. If there is none, it reads nothing and returns the default.</summary>
    internal static WrittenDate Read(ref Cursor text)
    {
        var before = text.Rest;
        if (TryPlain(ref text, out var date))
        {
            return date;
        }

        text.Rest = before;
        if (SkipWeekday(ref text) && TryPlain(ref text, out date))
        {
            return date;
        }

        text.Rest = before;
        return default;
    }

    private static bool TryPlain(ref Cursor text, out WrittenDate date)
    {
        date = default;
        var length = text.Digits(out var first);
        if (length == 8)
        {
            date = new(first / 10_000, first / 100 % 100, first % 100);
            return date.ToDay(DateOrder.Ymd) is not null;
        }

        var mark = text.Rest is [var next, ..] ? next : ' ';
        SkipOrdinal(ref text, length);
        text.Skip("-./ ");
        text.Take("de ");
        if (text.Rest is [var letter, ..] && char.IsLetter(letter))
        {
            var month = MonthOf(text.Letters());
            text.Skip("-./, ");
            text.Take("de ");
            if (length == 0 && text.Digits(out first) is 1 or 2)
            {
                SkipOrdinal(ref text, digits: 1);
                length = text.Skip(", ") ? 2 : 0;
            }

            var lastLength = text.Digits(out var last);
            date = length == 4 ? new(first, month, last) : new(last < 100 ? 2000 + last : last, month, first);
            return month > 0 && (length, lastLength) is (4, 1 or 2) or (1 or 2, 2 or 4);
        }

        if (mark is not ('-' or '.' or '/') || text.Digits(out var middle) is not (1 or 2) || !text.Skip([mark]))
        {
            return false;
        }

        text.Skip(" ");
        var endLength = text.Digits(out var end);
        date = new(first, middle, end, mark == '.' && length < 4);
        return (length, endLength) is (4, 1 or 2) or (1 or 2, 2 or 4) && date != default;
    }

    /// <summary>The month that a word names or begins to name, from 1, or else 0.</summary>
    public static int MonthOf(ReadOnlySpan<char> name)
    {
        var word = Words.Fold(name.ToString());
        return word.Length < 3 ? 0
            : 1 + Array.FindIndex(Months, names => names.Any(month => month.StartsWith(word, StringComparison.Ordinal)));
    }

    /// <summary>Passes a weekday or its first letters, with the marks around it. If there is none, it reads nothing.</summary>
    internal static bool SkipWeekday(ref Cursor text)
    {
        var before = text.Rest;
        text.Skip("(");
        var letters = text.Letters();
        var word = letters.Length >= 2 ? Words.Fold(letters.ToString()) : null;
        if (word is null || !Weekdays.Any(day => day.StartsWith(word, StringComparison.Ordinal)))
        {
            text.Rest = before;
            return false;
        }

        text.Take("-feira");
        text.Skip(")., \u00A0");
        return true;
    }

    /// <summary>Passes the ending in 2nd or 1er.</summary>
    private static void SkipOrdinal(ref Cursor text, int digits)
    {
        if (digits is 1 or 2 && text.Rest is [>= 'a' and <= 'z', _, ' ' or ',', ..])
        {
            text.Rest = text.Rest[..2] is "st" or "nd" or "rd" or "th" or "er" ? text.Rest[2..] : text.Rest;
        }
    }
}
