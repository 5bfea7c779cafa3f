using System.Globalization;
using System.Text.RegularExpressions;
using ClockExchange.Scenarios.Keys;
using ClockExchange.Series;
using NodaTime;
using NodaTime.Text;

namespace ClockExchange.Scenarios.Format;

/// <summary>Reads which slots a scenario covers.</summary>
internal static partial class HorizonReader
{
    /// <param name="top">The top of the scenario.</param>
    /// <param name="date">The day to cover, in place of <c>start</c>.</param>
    /// <param name="marketMinutes">The length of a slot, in place of <c>slot</c>.</param>
    public static Horizon Read(Section top, LocalDate? date, int? marketMinutes = null)
    {
        if (Slot(top) is not { } written)
        {
            // The other keys can still be checked.
            return Read(top, date, written: null, slot: null);
        }

        var writtenMinutes = (int)written.TotalMinutes;
        var horizon = Read(top, date, written, Duration.FromMinutes(marketMinutes ?? writtenMinutes));
        return horizon.IsKnown && horizon.SlotMinutes != writtenMinutes ? horizon with { WrittenMinutes = writtenMinutes } : horizon;
    }

    private static Horizon Read(Section top, LocalDate? date, Duration? written, Duration? slot)
    {
        var zone = Zone(top);
        var start = Date(top, "start");
        var dated = date is not null || top.Has("start");
        if (top.Has("slots"))
        {
            var slots = (int)top.Number("slots");
            if (dated)
            {
                top.Fields.Reject(
                    "slots", "a market covers either a number of slots or a day; to cover a day, take this key out");
            }

            return written is { } length && !top.Fields.IsWrong("slots") ? Undated(slots, length, slot!.Value) : Horizon.Unknown;
        }

        if (!dated)
        {
            top.Fields.Missing("start", "; give it and 'timeZone' to cover a day, or else give a number of 'slots'");
        }
        else if (!top.Has("timeZone"))
        {
            top.Fields.Missing("timeZone", "; a day needs one, such as Europe/Vienna");
        }

        return (date ?? start, zone, slot) is ({ } on, { } within, { } each) ? Cut(top, new(on, within, each)) : Horizon.Unknown;
    }

    /// <summary>Slots that do not add up to a whole number of the wanted ones stay as they are.</summary>
    private static Horizon Undated(int slots, Duration written, Duration wanted)
    {
        var count = slots * written.TotalMinutes / wanted.TotalMinutes;
        return double.IsInteger(count) ? new((int)count, wanted.TotalHours) : new(slots, written.TotalHours);
    }

    private static Horizon Cut(Section top, DeliveryDay day)
    {
        if (day.Date.Year is < 1900 or > 2999 || day.IsSkipped || day.Next.IsSkipped)
        {
            top.Fields.Reject("start", Invariant($"{day.Date:uuuu-MM-dd} is no ordinary day in {day.Zone.Id} from 1900 to 2999"));
            return Horizon.Unknown;
        }

        if (!day.IsWhole)
        {
            top.Fields.Reject("slot", Invariant(
                $"{day.Date:uuuu-MM-dd} has {(day.End - day.Start).TotalHours} hours, which is no whole number of such slots"));
            return Horizon.Unknown;
        }

        return Horizon.Of(day);
    }

    private static Duration? Slot(Section top) => !top.Has("slot") ? Duration.FromHours(1) : top.Parse(
        "slot", "a length from 1min to 24h, such as 15min", text =>
        {
            var match = Length().Match(text);
            var minutes = match.Success
                ? int.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture) * (match.Groups[2].Success ? 60 : 1)
                : 0;
            return minutes is > 0 and <= 1440 ? Duration.FromMinutes(minutes) : (Duration?)null;
        });

    /// <summary>A date, or null if it is wrong or left out.</summary>
    public static LocalDate? Date(Section keys, string key) => keys.Parse(
        key, "a date as YYYY-MM-DD",
        text => LocalDatePattern.Iso.Parse(text) is { Success: true } date ? date.Value : (LocalDate?)null);

    private static DateTimeZone? Zone(Section top)
    {
        if (top.Text("timeZone") is not { } name)
        {
            return null;
        }

        var zone = DateTimeZoneProviders.Tzdb.GetZoneOrNull(name);
        if (zone is null)
        {
            var nearest = Spelling.Nearest(name, DateTimeZoneProviders.Tzdb.Ids);
            top.Fields.Reject("timeZone", $"unknown time zone {Spelling.Quote(name)}. Did you mean '{nearest}'?");
        }

        return zone;
    }

    [GeneratedRegex("^([0-9]{1,4}) ?(?:min|minutes?|(h|hours?))$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Length();
}
