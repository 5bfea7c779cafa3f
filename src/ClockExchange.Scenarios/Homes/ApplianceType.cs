using ClockExchange.Prosumers.Homes;
using ClockExchange.Scenarios.Documents;
using ClockExchange.Scenarios.Keys;
using ClockExchange.Series;

namespace ClockExchange.Scenarios.Homes;

/// <summary>Reads an appliance, and lays its runs over the horizon.</summary>
internal static class ApplianceType
{
    /// <summary>A duration such as 1.1 h is no exact number, so counts of slots and minutes are rounded to so many decimals.</summary>
    private const int Decimals = 9;

    public static DeviceType Type { get; } = new(
        DeviceType.Table(
            "appliance",
            new("power", Shape.List, "What it draws while it runs; a list for equal parts of the run")
            {
                Unit = Units.Power,
                Allowed = Allowed.NotNegative,
            },
            Key.Number("duration", Units.Hours, new(0.01, 23), "How long it runs, once and without a break"),
            Key.Text("earliest", "When it may start, such as `09:00`", "`00:00`"),
            Key.Text("latest", "When it must have finished; on the next day if that is before `earliest`", "`24:00`"),
            Week.Days("The days on which its window opens")),
        Read);

    private static Appliance? Read(Section device, DeviceSetting setting)
    {
        var powers = device.Numbers("power", most: ClockTime.Day);
        var hours = device.Number("duration");
        var days = device.Words("days");
        var (from, to) = Window(device, hours);
        if (Week.FirstDay(device, setting) is not { } day)
        {
            return null;
        }

        var slots = Math.Round(hours / day.SlotHours, Decimals);
        var cycle = Cycle(powers, slots, day.SlotHours);
        var runs = new List<ApplianceRun>();
        for (var d = to > ClockTime.Day ? -1 : 0; d < setting.Horizon.DayCount; d++)
        {
            if (!Week.IsOn(days, day.Date.PlusDays(d)))
            {
                continue;
            }

            var first = (int)Math.Ceiling(day.SlotsUntil((d * ClockTime.Day) + from));
            var last = (int)Math.Floor(day.SlotsUntil((d * ClockTime.Day) + to)) - cycle.Length;
            if ((d < 0 ? FromYesterday(cycle, last, setting.Carried) : Run(cycle, first, last, setting)) is { } run)
            {
                runs.Add(run);
            }
        }

        if (runs.Count > 0 && cycle.Length > slots)
        {
            setting.Note(Invariant($"runs {hours} h, which takes {cycle.Length} {(cycle.Length == 1 ? "slot" : "slots")}; ")
                + "its energy is kept, so the last slot draws less");
        }

        return runs.Count > 0 ? new(setting.Name, [.. runs]) : null;
    }

    /// <summary>The window in minutes from the midnight before it opens.</summary>
    private static (int From, int To) Window(Section device, double hours)
    {
        var from = Week.Time(device, "earliest", 0) % ClockTime.Day;
        var latest = Week.Time(device, "latest", ClockTime.Day);
        var to = latest > from ? latest : latest + ClockTime.Day;
        if (Math.Round(60 * hours, Decimals) > to - from && !device.Fields.Failed)
        {
            device.Fields.Reject(
                "duration", Invariant($"a run of {hours} h does not fit between {ClockTime.Show(from)} and {ClockTime.Show(latest)}"));
        }

        return (from, to);
    }

    /// <summary>The energy of each slot of a run that is so many slots long.</summary>
    private static double[] Cycle(double[] powers, double slots, double slotHours)
    {
        var cycle = new double[(int)Math.Ceiling(slots)];
        foreach (var (part, power) in powers.Index())
        {
            var from = slots * part / powers.Length;
            var to = Math.Min(slots, slots * (part + 1) / powers.Length);
            for (var h = (int)from; h < to; h++)
            {
                cycle[h] += power * slotHours * (Math.Min(to, h + 1) - Math.Max(from, h));
            }
        }

        return cycle;
    }

    private static ApplianceRun Run(double[] cycle, int first, int last, DeviceSetting setting)
    {
        if (last < first)
        {
            last = Math.Max(0, last);
            first = last;
            setting.Note($"does not fit its window in whole slots, and starts at {ClockTime.Show(setting.Horizon.Day!.ClockAt(first))}");
        }

        // One start after the last slot stands for all that are left to the next day.
        var slots = setting.Horizon.Slots;
        var run = new ApplianceRun(cycle, Math.Min(first, slots), Math.Min(last, slots));
        if (run.MayPass(slots))
        {
            setting.LookAhead(1);
        }

        return run;
    }

    /// <summary>What is left of a run whose window opened the day before. Before a first day, it started as late as it could.</summary>
    private static ApplianceRun? FromYesterday(double[] cycle, int lastStart, double? slotsDone)
    {
        var done = (int)Math.Clamp(slotsDone ?? -lastStart, 0, cycle.Length);
        if (done == cycle.Length)
        {
            return null;
        }

        return new(cycle[done..], 0, done > 0 ? 0 : Math.Max(0, lastStart));
    }
}
