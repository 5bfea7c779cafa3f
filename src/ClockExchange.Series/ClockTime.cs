using System.Globalization;
using System.Text.RegularExpressions;
using NodaTime;

namespace ClockExchange.Series;

/// <summary>Times on the wall clock, as minutes from midnight, and where they fall in a day.</summary>
public static partial class ClockTime
{
    public const int Day = 1440;
    public const string Wanted = "a time of day from 00:00 to 24:00, such as 07:30";

    public static int? Parse(string text) => Pattern().Match(text) is { Success: true } match
        && (60 * Number(match.Groups[1])) + Number(match.Groups[2]) is <= Day and var minutes ? minutes : null;

    public static string Show(int minutes) => Invariant($"{minutes / 60:00}:{minutes % 60:00}");

    extension(DeliveryDay day)
    {
        /// <summary>What the clock shows at the start of a slot.</summary>
        public int ClockAt(int slot) =>
            (int)(day.StartOf(slot).InZone(day.Zone).TimeOfDay.TickOfDay / NodaConstants.TicksPerMinute);

        /// <summary>
        /// The slots, with their fraction, until the clock first shows this time or a later one. So a repeated time is its first
        /// passing, and a skipped one is the moment of the jump. Minutes past <see cref="Day"/> are on the next day.
        /// </summary>
        public double SlotsUntil(int minutes)
        {
            var mapping = day.Zone.MapLocal(day.Date.AtMidnight().PlusMinutes(minutes));
            return ((mapping.Count > 0 ? mapping.First().ToInstant() : mapping.LateInterval.Start) - day.Start) / day.Slot;
        }
    }

    private static int Number(Group digits) => int.Parse(digits.ValueSpan, CultureInfo.InvariantCulture);

    [GeneratedRegex("^([0-9]{1,2}):([0-5][0-9])(?::00)?$")]
    private static partial Regex Pattern();
}
