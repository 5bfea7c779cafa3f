using ClockExchange.Prosumers.Homes;
using ClockExchange.Scenarios.Documents;
using ClockExchange.Scenarios.Keys;
using NodaTime;

namespace ClockExchange.Scenarios.Homes;

/// <summary>What a household pays for its highest import.</summary>
/// <param name="Price">The price of a kW.</param>
/// <param name="IsMonthly">Whether it is paid once for a calendar month, and not for each day.</param>
internal readonly record struct PeakPrice(double Price, bool IsMonthly)
{
    public static Key[] Keys { get; } =
    [
        Key.Number("peakPrice", Units.PowerPrice, Allowed.NotNegative, "What it pays for its highest import in a slot", or: 0),
        Key.Text("peakPeriod", "How often it pays that", "`day`") with { Choices = ["day", "month"] },
    ];

    public static PeakPrice Read(Section member)
    {
        if (member.Has("peakPeriod") && !member.Has("peakPrice"))
        {
            member.Fields.Reject("peakPeriod", "this key goes with 'peakPrice'");
        }

        return new(member.Number("peakPrice"), member.Choice("peakPeriod") == "month");
    }

    /// <summary>The days after this one that pay the same charge.</summary>
    public int DaysAhead(LocalDate date) => IsMonthly && Price > 0 ? LastOfMonth(date).Day - date.Day : 0;

    /// <summary>The charge that a day is billed: for what it adds to the peak that its period has reached.</summary>
    public ImmutableArray<PeakCharge> OfDay(Horizon horizon, double? reached) =>
        Price > 0 ? [new(0..horizon.Slots, Price, IsMonthly && horizon.Day is { Date.Day: > 1 } ? reached ?? 0 : 0)] : [];

    /// <summary>
    /// The charges that several days are planned with. The days that are left of a month are taken to be alike, so those in sight
    /// bear only their share of its price.
    /// </summary>
    public ImmutableArray<PeakCharge> Over(Horizon horizon, double? reached, LocalDate lastDay)
    {
        if (OfDay(horizon, reached) is not [var today])
        {
            return [];
        }

        var isMonthly = IsMonthly;
        var charges = ImmutableArray.CreateBuilder<PeakCharge>();
        var start = 0;
        foreach (var period in horizon.Days.GroupBy(day => isMonthly ? LastOfMonth(day.Day!.Date) : day.Day!.Date))
        {
            var daysLeft = Period.DaysBetween(period.First().Day!.Date, LocalDate.Min(period.Key, lastDay)) + 1;
            var end = start + period.Sum(day => day.Slots);
            charges.Add(new(start..end, Price * period.Count() / daysLeft, start == 0 ? today.Reached : 0));
            start = end;
        }

        return charges.DrainToImmutable();
    }

    private static LocalDate LastOfMonth(LocalDate date) => date.With(DateAdjusters.EndOfMonth);
}
