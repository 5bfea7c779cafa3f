using System.Globalization;

namespace ClockExchange.Server.Markets;

/// <summary>The days from one to another, both included. It is empty if the last comes before the first.</summary>
internal readonly record struct DayRange(DateOnly First, DateOnly Last)
{
    public bool IsEmpty => Last < First;

    /// <summary>The month of the first day, such as 2026-06.</summary>
    public string MonthName => Invariant($"{First:yyyy-MM}");

    public IEnumerable<DateOnly> Days =>
        Enumerable.Range(First.DayNumber, Math.Max(0, Last.DayNumber - First.DayNumber + 1)).Select(DateOnly.FromDayNumber);

    /// <summary>The whole months that hold any of the days.</summary>
    public IEnumerable<DayRange> Months
    {
        get
        {
            for (var month = MonthOf(First); !IsEmpty && month.First <= Last; month = MonthOf(month.Last.AddDays(1)))
            {
                yield return month;
            }
        }
    }

    public static DayRange MonthOf(DateOnly day) =>
        new(new(day.Year, day.Month, 1), new(day.Year, day.Month, DateTime.DaysInMonth(day.Year, day.Month)));

    /// <summary>Names some days in a message. They need not follow each other.</summary>
    public static string Span(IReadOnlyCollection<DateOnly> days) => days.Count == 1
        ? Invariant($"{days.First():O}")
        : Invariant($"{days.Count} days from {days.Min():O} to {days.Max():O}");

    /// <exception cref="RefusalException">The text is no month.</exception>
    public static DayRange ParseMonth(string text) => Parse(text, "yyyy-MM") is { } day
        ? MonthOf(day)
        : throw new RefusalException(Refusal.Invalid, "month must be one such as 2026-06.");

    /// <exception cref="RefusalException">The text is no year, month or day.</exception>
    public static DayRange ParsePeriod(string text)
    {
        if (Parse(text, "yyyy") is { } year)
        {
            return new(year, year.AddYears(1).AddDays(-1));
        }

        if (Parse(text, "yyyy-MM") is { } month)
        {
            return MonthOf(month);
        }

        return Parse(text, "O") is { } day
            ? new(day, day)
            : throw new RefusalException(Refusal.Invalid, "period must be one such as 2026, 2026-06 or 2026-06-21.");
    }

    public DayRange Within(DayRange other) =>
        new(First > other.First ? First : other.First, Last < other.Last ? Last : other.Last);

    public DayRange Within(MemberInfo member) =>
        Within(new DayRange(member.From ?? DateOnly.MinValue, member.Until ?? DateOnly.MaxValue));

    private static DateOnly? Parse(string text, string format) =>
        DateOnly.TryParseExact(text, format, CultureInfo.InvariantCulture, default, out var day)
            && day.Year is >= 1970 and <= 2200
            ? day
            : null;
}
