using ClockExchange.Series;
using ClockExchange.Server.Markets;
using NodaTime;

namespace ClockExchange.Server.Readings;

/// <summary>The readings that one member gets of one meter in a file.</summary>
/// <param name="Member">The member.</param>
/// <param name="Label">The metering point id or the column, as the file has it.</param>
/// <param name="Days">Each day that has a reading, in order.</param>
internal sealed record MeterShare(MemberInfo Member, string? Label, List<(DateOnly Day, MeterRegister Register)> Days);

/// <summary>Cuts the meters of a file into a market's days and slots, and notes what it leaves out.</summary>
internal sealed class MeterDays(MarketSettings market, DateOnly today, List<string> warnings)
{
    private readonly DateTimeZone zone = DateTimeZoneProviders.Tzdb[market.TimeZone];
    private readonly SortedSet<DateOnly> notEnded = [];
    private readonly SortedSet<DateOnly> uneven = [];
    private long readings;

    public static string Title(Meter meter) => meter.Id is { } id
        ? $"{id}{(meter.Name is { } name && !name.Contains(id, StringComparison.Ordinal) ? $" ({Spelling.Shorten(name)})" : "")}"
        : $"{meter.Energy.Path}: {meter.Energy.Name}";

    /// <exception cref="RefusalException">A reading cannot be true, or the file has too many.</exception>
    public List<MeterShare> Cut(Meter meter, Holding holding)
    {
        if (!IsFineEnough(meter))
        {
            return [];
        }

        var shares = Array.ConvertAll(holding.Members, member => new MeterShare(member, meter.Id ?? meter.Name, []));
        var outside = new List<DateOnly>();
        var capped = new SortedSet<DateOnly>();
        foreach (var date in DaysOf(meter.Energy))
        {
            if (Register(meter, holding.Key, date, capped) is not { } register)
            {
                continue;
            }

            if (Array.Find(shares, share => share.Member.BelongsOn(date)) is { } share)
            {
                Check(meter, share.Member, date, register);
                share.Days.Add((date, register));
            }
            else
            {
                outside.Add(date);
            }
        }

        Warn(outside, days => $"Left out {Title(meter)} on {days}: {holding.Members[0].Name} was not a member then.");
        Warn(capped, days => $"{Title(meter)} is allocated more than it measured on {days}. Only the measured kWh are billed.");
        return [.. shares.Where(share => share.Days is not [])];
    }

    /// <summary>Notes the days that were left out for all meters.</summary>
    public void Finish()
    {
        Warn(notEnded, days => $"Left out {days}: a day is taken only once it has ended.");
        Warn(uneven, days => $"Left out {days}: the clocks change, so the day is no whole number of the market's slots.");
    }

    private void Warn(IReadOnlyCollection<DateOnly> days, Func<string, string> warning)
    {
        if (days.Count > 0)
        {
            warnings.Add(warning(DayRange.Span(days)));
        }
    }

    /// <summary>A day's total, spread evenly, would share a roof's output at midnight.</summary>
    private bool IsFineEnough(Meter meter)
    {
        const int ShortestDay = 23 * 60;
        var minutes = meter.Energy.ShortestInterval.TotalMinutes;
        if (minutes >= ShortestDay && market.SlotMinutes < ShortestDay)
        {
            warnings.Add($"Left out {Title(meter)}: it has only one value a day. Export quarter-hours or hours.");
            return false;
        }

        if (minutes > market.SlotMinutes && market.SlotMinutes < ShortestDay)
        {
            warnings.Add(Invariant($"Values of {minutes} minutes are spread evenly over the market's slots of {market.SlotMinutes}."));
        }

        return true;
    }

    private IEnumerable<DateOnly> DaysOf(TimeSeries series)
    {
        var range = new DayRange(
            series.Start.InZone(zone).Date.ToDateOnly(), (series.End - Duration.Epsilon).InZone(zone).Date.ToDateOnly());
        Require.That(range.First.Year >= 1970, Invariant($"{series.Path}: it begins on {range.First:O}, which is before 1970."));
        readings += (range.Last.DayNumber - range.First.DayNumber + 1L) * ClockTime.Day / market.SlotMinutes;
        return readings <= ServerLimits.MeterFileReadings ? range.Days : throw new RefusalException(
            Refusal.TooLarge, $"A file has at most {ServerLimits.MeterFileReadings} readings. Send it in parts.");
    }

    /// <summary>Null if the day has no reading, or is left out.</summary>
    private MeterRegister? Register(Meter meter, string key, DateOnly date, SortedSet<DateOnly> capped)
    {
        var day = MarketDay.Cut(date, market.TimeZone, market.SlotMinutes);
        if (day.IsSkipped || !day.IsWhole)
        {
            uneven.Add(date);
            return null;
        }

        var energy = meter.Energy.Spread(day, keepsFilled: false);
        if (Array.TrueForAll(energy, double.IsNaN))
        {
            return null;
        }

        if (date >= today)
        {
            notEnded.Add(date);
            return null;
        }

        var allocated = meter.Shared?.Spread(day, keepsFilled: false);
        for (var slot = 0; slot < allocated?.Length; slot++)
        {
            if (allocated[slot] > energy[slot] + ReadingChecks.Resolution)
            {
                capped.Add(date);
            }

            // Either one's NaN carries over.
            allocated[slot] = Math.Max(0, Math.Min(allocated[slot], energy[slot]));
        }

        return new(key, meter.Direction, energy, meter.Energy.Qualities(day), allocated);
    }

    private void Check(Meter meter, MemberInfo member, DateOnly date, MeterRegister register)
    {
        if (ReadingChecks.PastLimit(member.Name, date, register.Energy, market.SlotMinutes, market.PowerLimit) is { } excess)
        {
            throw new RefusalException(Refusal.OutOfLimits, $"{Title(meter)}: {excess}");
        }

        if (Array.Exists(register.Energy, value => value > ServerLimits.Magnitude))
        {
            throw new RefusalException(
                Refusal.Invalid, Invariant($"{Title(meter)} has more than {ServerLimits.Magnitude} kWh in a slot of {date:O}."));
        }
    }
}
