using NodaTime;

namespace ClockExchange.Series;

/// <summary>A time as a file gives it.</summary>
/// <param name="Day">Days since 1970, or <see cref="NoDay"/> for an end that gives only the time.</param>
/// <param name="Second">Since midnight, up to 24:00 and beyond.</param>
/// <param name="Offset">In minutes, or <see cref="NoOffset"/>.</param>
/// <param name="IsElapsed">Whether the seconds were counted, as by numbered periods, and not read off the clock.</param>
internal readonly record struct Stamp(int Day, int Second, short Offset = Stamp.NoOffset, bool IsElapsed = false)
{
    public const short NoOffset = short.MinValue;
    public const int NoDay = int.MinValue;
    public const int Hour = 3600;
    public const int WholeDay = 24 * Hour;

    public bool HasOffset => Offset != NoOffset;

    public long Local => ((long)Day * WholeDay) + Second;

    public long Utc => Local - (60 * Offset);

    public static Stamp OfUnix(long seconds)
    {
        var day = (int)Math.Floor((double)seconds / WholeDay);
        return new(day, (int)(seconds - ((long)day * WholeDay)), Offset: 0);
    }
}

/// <summary>When each row of a file applies.</summary>
/// <param name="Starts">The starts, or the only stamps.</param>
/// <param name="Ends">Where the file gives both ends.</param>
/// <param name="Side">What the header says that the only stamps mark.</param>
/// <param name="Zone">The zone that the file states.</param>
internal sealed record RowTimes(Stamp[] Starts, Stamp[]? Ends, StampSide? Side, DateTimeZone? Zone)
{
    /// <summary>The problem, where the dates may have the day or the month first.</summary>
    public InputException? Doubt { get; init; }

    /// <summary>Whether a format fixes the times to the second, so that no publisher's habit is allowed for.</summary>
    public bool AreExact { get; init; }
}

/// <summary>A date, a time or both, before it is known which number of the date is the month.</summary>
internal readonly record struct WrittenStamp(WrittenDate Date, bool HasTime, int Second, short Offset)
{
    public bool HasDate => Date != default;
}

/// <summary>The three numbers of a date in the order written. Where the first has four digits it is year, month, day.</summary>
internal readonly record struct WrittenDate(int First, int Middle, int Last, bool IsDotted = false)
{
    private static readonly int Epoch = new DateOnly(1970, 1, 1).DayNumber;

    public bool IsPlain => First > 99;

    /// <summary>Days since 1970, or null if there is no such date.</summary>
    public int? ToDay(DateOrder order)
    {
        var (year, month, day) = (IsPlain ? DateOrder.Ymd : order) switch
        {
            DateOrder.Dmy => (Last, Middle, First),
            DateOrder.Mdy => (Last, First, Middle),
            _ => (First, Middle, Last),
        };
        year += year < 70 ? 2000 : year < 100 ? 1900 : 0;
        return year is >= 1900 and < 2200 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month)
            ? new DateOnly(year, month, day).DayNumber - Epoch
            : null;
    }

    public override string ToString() => Invariant($"{First:00}/{Middle:00}/{Last:00}");
}
