using NodaTime;
using NodaTime.Extensions;
using NodaTime.Text;

namespace ClockExchange.Server.Markets;

/// <summary>A market's days and daily start, by its own clock.</summary>
internal static class Schedule
{
    public static LocalTimePattern TimeOfDay { get; } = LocalTimePattern.CreateWithInvariantCulture("HH':'mm");

    public static DateOnly Today(MarketSettings market, DateTimeOffset now) => Today(market.TimeZone, now);

    public static DateOnly Today(string timeZone, DateTimeOffset now) => Now(timeZone, now).Date.ToDateOnly();

    public static ZonedDateTime Now(string timeZone, DateTimeOffset now) =>
        now.ToInstant().InZone(DateTimeZoneProviders.Tzdb[timeZone]);

    /// <summary>
    /// The first start after now. A time that the clocks skip comes that much later, and one they repeat comes once.
    /// </summary>
    public static DateTimeOffset? NextStart(MarketSettings market, DateTimeOffset now)
    {
        if (market.DailyAt is null)
        {
            return null;
        }

        var (zone, at) = (DateTimeZoneProviders.Tzdb[market.TimeZone], TimeOfDay.Parse(market.DailyAt).Value);
        var today = Today(market, now).ToLocalDate();
        return Enumerable.Range(0, 3)
            .Select(days => zone.AtLeniently(today.PlusDays(days).At(at)).ToDateTimeOffset().ToUniversalTime())
            .First(start => start > now);
    }
}
