using ClockExchange.Series;
using ClockExchange.Studies.Days;
using NodaTime.Text;

namespace ClockExchange.Reports.Days;

/// <summary>Days and slots as results write them.</summary>
public static class Dates
{
    private static readonly OffsetDateTimePattern Stamp =
        OffsetDateTimePattern.CreateWithInvariantCulture("uuuu-MM-dd'T'HH:mm:sso<m>");

    public static string? Of(DeliveryDay? day) => day is null ? null : LocalDatePattern.Iso.Format(day.Date);

    public static string? Of(Period period) =>
        period.Days is [var first, .., var last] ? $"{Of(first.Day)} to {Of(last.Day)}" : Of(period.Days[0].Day);

    /// <summary>The start of each slot with its offset, which tells a repeated hour apart; null without a day.</summary>
    public static string[]? Starts(DeliveryDay? day) =>
        day is null
            ? null
            : [.. Enumerable.Range(0, day.Slots).Select(h => Stamp.Format(day.StartOf(h).InZone(day.Zone).ToOffsetDateTime()))];
}
