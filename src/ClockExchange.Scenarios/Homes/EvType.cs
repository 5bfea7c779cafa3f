using ClockExchange.Prosumers.Homes;
using ClockExchange.Scenarios.Documents;
using ClockExchange.Scenarios.Keys;
using ClockExchange.Series;

namespace ClockExchange.Scenarios.Homes;

/// <summary>Reads an EV, and lays its stays over the horizon.</summary>
internal sealed class EvType(Section device, DeviceSetting setting)
{
    /// <summary>A need of fewer kWh is left by rounding, and must not start a charger that has a least power.</summary>
    private const double LeastNeed = 1e-6;

    private readonly int arrival = Week.Time(device, "arrival", 0) % ClockTime.Day;
    private readonly (int? Weekday, int Minute) departure =
        device.Parse("departure", $"{ClockTime.Wanted}, or a weekday and a time, such as mon 07:00", Week.ParseMoment)
        ?? (null, ClockTime.Day);

    private readonly double energy = device.Number("energy");
    private readonly double power = device.Number("power");
    private readonly double efficiency = device.Number("efficiency");
    private readonly string[]? days = device.Words("days");

    public static DeviceType Type { get; } = new(
        DeviceType.Table(
            "ev",
            Key.Text("arrival", "When it is plugged in, such as `18:00`"),
            Key.Text("departure", "When it leaves: the next time that the clock shows `07:00`, or `mon 07:00`"),
            Key.Number("energy", Units.Energy, Allowed.NotNegative, "What its battery must gain by then"),
            Key.Number("power", Units.Power, Allowed.NotNegative, "The most that it charges with, at the meter"),
            Key.Number("minPower", Units.Power, Allowed.NotNegative, "In a slot it is off, or charges with this or more", or: 0),
            DeviceType.Efficiency(1),
            Key.Number("dischargePower", Units.Power, Allowed.NotNegative, "The most that it gives back", or: 0),
            Key.Number("spare", Units.Energy, Allowed.NotNegative, "What it may lend from the charge that it came with", or: 0),
            Week.Days("The days on which it arrives")),
        (device, setting) => new EvType(device, setting).Read())
    {
        SharesHeadroom = true,
    };

    /// <summary>The kWh that its battery gains in a slot at full power.</summary>
    private double PerSlot => setting.Horizon.SlotHours * power * efficiency;

    private ElectricVehicle? Read()
    {
        var minPower = device.Number("minPower");
        var dischargePower = device.Number("dischargePower");
        var spare = device.Number("spare");
        device.Fields.RequireOrder("minPower", [minPower], "power", [power]);
        CheckStays();
        return Week.FirstDay(device, setting) is { } first
            ? new(setting.Name, power, efficiency, [.. Visits(first)], dischargePower, spare) { MinPower = minPower }
            : null;
    }

    private void CheckStays()
    {
        if (departure.Weekday is null && arrival == departure.Minute && arrival > 0)
        {
            device.Fields.Reject("departure", "this is the time of 'arrival'; if it never leaves, use 00:00 and 24:00");
        }

        var overlaps = from weekday in Enumerable.Range(0, Week.Length)
                       from later in Enumerable.Range(1, Week.Length)
                       where Week.IsOn(days, weekday) && Week.IsOn(days, weekday + later)
                       select later * ClockTime.Day < Stay(weekday);
        if (!device.Fields.Failed && overlaps.Contains(true))
        {
            device.Fields.Reject("departure", "it would arrive again before it has left; name the day of its arrival in 'days'");
        }
    }

    /// <summary>The minutes on the clock from an arrival on this weekday to the departure.</summary>
    private int Stay(int weekday)
    {
        var wholeDays = departure.Weekday is { } leaves ? (leaves - weekday + Week.Length) % Week.Length : 0;
        var minutes = (wholeDays * ClockTime.Day) + departure.Minute - arrival;
        return minutes > 0 ? minutes : minutes + (ClockTime.Day * (departure.Weekday is null ? 1 : Week.Length));
    }

    private IEnumerable<Visit> Visits(DeliveryDay first)
    {
        var horizon = setting.Horizon;
        for (var d = departure.Weekday is null ? -1 : -Week.Length; d < horizon.DayCount; d++)
        {
            var weekday = Week.Weekday(first.Date.PlusDays(d));
            var arrives = (d * ClockTime.Day) + arrival;
            var leaves = arrives + Stay(weekday);
            if (!Week.IsOn(days, weekday) || first.SlotsUntil(leaves) <= 0)
            {
                continue;
            }

            if (leaves > ClockTime.Day)
            {
                setting.LookAhead((leaves - 1) / ClockTime.Day);
            }

            var visit = d < 0
                ? Ongoing(first.SlotsUntil(leaves), UsableShare(Stay(weekday), setting.Headroom.FirstDay))
                : new(first.SlotsUntil(arrives), first.SlotsUntil(leaves), energy);
            var usable = UsableShare(Stay(weekday), setting.Headroom.LastDay);
            yield return visit.Departure > horizon.Slots ? PastTheEnd(visit, usable, arrivedEarlier: d < horizon.DayCount - 1) : visit;
        }
    }

    /// <summary>The share of its power that the connection will let through after midnight, or else that the stay needs.</summary>
    private double UsableShare(int stayMinutes, double headroom)
    {
        var meanPower = energy / efficiency / (stayMinutes / 60.0);
        return power > 0 ? Math.Min(1, Math.Max(headroom, meanPower) / power) : 0;
    }

    /// <summary>A stay that began on an earlier day. The first day of a run starts with all that an evening could put off.</summary>
    private Visit Ongoing(double leaves, double usable)
    {
        // What cannot be charged by the departure was reported with the evening.
        var reach = leaves * setting.Horizon.SlotHours * power * efficiency;
        var need = Math.Clamp(setting.Carried ?? Math.Min(energy, usable * reach), 0, reach);
        need = need < LeastNeed ? 0 : need;
        return new(0, leaves, need) { Gained = setting.Carried is null ? 0 : energy - need };
    }

    /// <summary>Shortens a stay to the time after the horizon that it may count on.</summary>
    private Visit PastTheEnd(Visit visit, double usable, bool arrivedEarlier)
    {
        var slots = setting.Horizon.Slots;
        var after = visit.Departure - slots;
        if (setting.End == HorizonEnd.OfRun && arrivedEarlier && PerSlot > 0)
        {
            // Only an evening puts off charging past the end of a run. A car that has stood longer leaves what does not fit.
            return visit with { Departure = slots + Math.Clamp((visit.Need / PerSlot) - (slots - visit.Arrival), 0, after) };
        }

        return setting.End == HorizonEnd.Valued ? visit : visit with { Departure = slots + (usable * after) };
    }
}
