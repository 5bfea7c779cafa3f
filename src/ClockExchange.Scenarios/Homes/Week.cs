using ClockExchange.Scenarios.Keys;
using ClockExchange.Series;
using NodaTime;

namespace ClockExchange.Scenarios.Homes;

/// <summary>Reads the keys of devices that keep to the clock and the days of the week.</summary>
internal static class Week
{
    public const int Length = 7;

    private static readonly string[] Names = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"];

    public static Key Days(string meaning) => new("days", Shape.Words, meaning) { Choices = Names, Otherwise = "every day" };

    /// <summary>The number of a date's weekday, from 0 for Monday.</summary>
    public static int Weekday(LocalDate date) => (int)date.DayOfWeek - 1;

    public static bool IsOn(string[]? days, LocalDate date) => IsOn(days, Weekday(date));

    public static bool IsOn(string[]? days, int weekday) => days is null || days.Contains(Names[weekday % Length]);

    /// <summary>A time of day, in minutes.</summary>
    public static int Time(Section device, string key, int otherwise) =>
        device.Parse(key, ClockTime.Wanted, ClockTime.Parse) ?? otherwise;

    /// <summary>A time of day that may follow a weekday, as in <c>mon 07:00</c>.</summary>
    public static (int? Weekday, int Minute)? ParseMoment(string text)
    {
        var words = text.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        if (words is not [.., var time] || ClockTime.Parse(time) is not { } minute)
        {
            return null;
        }

        if (words.Length == 1)
        {
            return (null, minute);
        }

        var weekday = Array.FindIndex(Names, name => name.Equals(words[0], StringComparison.OrdinalIgnoreCase));
        return words.Length == 2 && weekday >= 0 ? (weekday, minute) : null;
    }

    /// <summary>The horizon's first day, or null if it has none or a key was wrong.</summary>
    public static DeliveryDay? FirstDay(Section device, DeviceSetting setting)
    {
        if (setting.Horizon is { IsKnown: true, Day: null })
        {
            device.Fields.Reject("type", "this device keeps to the clock; give 'start' and 'timeZone' in place of 'slots'");
        }

        return device.Fields.Failed ? null : setting.Horizon.Day;
    }
}
