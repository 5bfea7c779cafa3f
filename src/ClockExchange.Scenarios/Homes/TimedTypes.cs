using ClockExchange.Prosumers.Homes;
using ClockExchange.Scenarios.Documents;
using ClockExchange.Scenarios.Keys;
using ClockExchange.Series;
using NodaTime;

namespace ClockExchange.Scenarios.Homes;

/// <summary>The devices that keep to times of day.</summary>
internal static class TimedTypes
{
    private static readonly string[] Weekdays = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"];

    public static DeviceType Ev { get; } = new(
        DeviceType.Table(
            "ev",
            Key.Text("arrival", "When it is plugged in, such as `18:00`"),
            Key.Text("departure", "When it leaves; on the next day if that is before `arrival`"),
            Key.Number("energy", Units.Energy, Allowed.NotNegative, "What its battery must gain by then"),
            Key.Number("power", Units.Power, Allowed.NotNegative, "The most that it charges with, at the meter"),
            StateTypes.Efficiency with { Default = 1 },
            Key.Number("dischargePower", Units.Power, Allowed.NotNegative, "The most that it gives back", or: 0),
            Key.Number("spare", Units.Energy, Allowed.NotNegative, "What it may lend from the charge that it came with", or: 0),
            Days("The days on which it arrives")),
        ReadEv);

    public static DeviceType Appliance { get; } = new(
        DeviceType.Table(
            "appliance",
            Key.Number("power", Units.Power, Allowed.NotNegative, "What it draws while it runs"),
            Key.Number("duration", Units.Hours, new(0.01, 23), "How long it runs, once and without a break"),
            Key.Text("earliest", "When it may start, such as `09:00`", "`00:00`"),
            Key.Text("latest", "When it must have finished", "`24:00`"),
            Days("The days on which it runs")),
        ReadAppliance);

    private static Key Days(string meaning) => new("days", Shape.Words, meaning) { Choices = Weekdays, Otherwise = "every day" };

    private static ElectricVehicle? ReadEv(Section device, DeviceSetting setting)
    {
        var (arrival, departure) = (Time(device, "arrival", 0) % ClockTime.Day, Time(device, "departure", ClockTime.Day));
        var (energy, power, efficiency) = (device.Number("energy"), device.Number("power"), device.Number("efficiency"));
        var (discharge, spare, days) = (device.Number("dischargePower"), device.Number("spare"), device.Words("days"));
        if (arrival == departure && arrival > 0)
        {
            device.Fields.Reject("departure", "this is the time of 'arrival'; if it never leaves, use 00:00 and 24:00");
        }

        if (DayOf(device, setting) is not { } day)
        {
            return null;
        }

        // The evening puts off only what the connection will let through after midnight, or else that side's even share.
        var (overnight, visits) = (departure <= arrival, ImmutableArray.CreateBuilder<Visit>());
        var meanPower = energy / efficiency / ((ClockTime.Day + departure - arrival) / 60.0);
        var usable = power > 0 ? Math.Min(1, Math.Max(setting.Headroom, meanPower) / power) : 0;
        if (overnight && day.SlotsUntil(departure) is > 0 and var morning && IsOn(days, day.Date.PlusDays(-1)))
        {
            // What cannot be charged by the departure was reported with the evening.
            var reach = morning * day.SlotHours * power * efficiency;
            visits.Add(new(0, morning, Math.Clamp(setting.Carried ?? Math.Min(energy, usable * reach), 0, reach)));
        }

        if (IsOn(days, day.Date))
        {
            var leaves = day.SlotsUntil(overnight ? ClockTime.Day + departure : departure);
            visits.Add(new(day.SlotsUntil(arrival), overnight ? day.Slots + (usable * (leaves - day.Slots)) : leaves, energy));
        }

        return new(setting.Name, power, efficiency, visits.DrainToImmutable(), discharge, spare);
    }

    private static Appliance? ReadAppliance(Section device, DeviceSetting setting)
    {
        var (power, hours, days) = (device.Number("power"), device.Number("duration"), device.Words("days"));
        var (from, to) = Window(device, setting, hours);
        if (DayOf(device, setting) is not { } day || !IsOn(days, day.Date))
        {
            return null;
        }

        var exact = Math.Round(hours / day.SlotHours, 9);
        double[] cycle =
            [.. Enumerable.Range(0, (int)Math.Ceiling(exact)).Select(h => power * day.SlotHours * Math.Min(1, exact - h))];
        if (cycle.Length > exact)
        {
            setting.Note(Invariant($"runs {hours} h, which takes {cycle.Length} {(cycle.Length == 1 ? "slot" : "slots")}; ")
                + "its energy is kept, so the last slot draws less");
        }

        var (first, last) = ((int)Math.Ceiling(day.SlotsUntil(from)), (int)Math.Floor(day.SlotsUntil(to)) - cycle.Length);
        if (last < first)
        {
            first = last = Math.Max(0, last);
            setting.Note($"does not fit its window in whole slots, and starts at {ClockTime.Show(day.ClockAt(first))}");
        }

        return new(setting.Name, cycle, first, last);
    }

    /// <summary>
    /// The window in minutes. A run stays within one day, so of a window across midnight it gets the longer side.
    /// </summary>
    private static (int From, int To) Window(Section device, DeviceSetting setting, double hours)
    {
        var (from, to) = (Time(device, "earliest", 0) % ClockTime.Day, Time(device, "latest", ClockTime.Day));
        to = to == 0 ? ClockTime.Day : to;
        if (to <= from)
        {
            (from, to) = to >= ClockTime.Day - from ? (0, to) : (from, ClockTime.Day);
            setting.Note(
                $"runs in the longer side of its window across midnight, {ClockTime.Show(from)} to {ClockTime.Show(to)}");
        }

        if (60 * hours > to - from + 1e-6 && !device.Fields.Failed)
        {
            device.Fields.Reject("duration", Invariant(
                $"a run of {hours} h does not fit between {ClockTime.Show(from)} and {ClockTime.Show(to)} of one day"));
        }

        return (from, to);
    }

    private static bool IsOn(string[]? days, LocalDate date) => days?.Contains(Weekdays[(int)date.DayOfWeek - 1]) != false;

    private static int Time(Section device, string key, int otherwise) =>
        device.Parse(key, ClockTime.Wanted, ClockTime.Parse) ?? otherwise;

    private static DeliveryDay? DayOf(Section device, DeviceSetting setting)
    {
        if (setting.Horizon is { IsKnown: true, Day: null })
        {
            device.Fields.Reject("type", "this device keeps to the clock; give 'start' and 'timeZone' in place of 'slots'");
        }

        return device.Fields.Failed ? null : setting.Horizon.Day;
    }
}
