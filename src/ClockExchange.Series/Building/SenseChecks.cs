using System.Runtime.InteropServices;
using NodaTime;

namespace ClockExchange.Series;

/// <summary>Looks for what a series of energy cannot mean, since a layout that is misread often leaves no other trace.</summary>
/// <param name="file">Has the lines.</param>
/// <param name="name">The series, quoted.</param>
/// <param name="readings">In kWh, without a break.</param>
/// <param name="zone">The zone of local days.</param>
internal sealed class SenseChecks(SeriesFile file, string name, List<IntervalValue> readings, DateTimeZone zone)
{
    /// <summary>A day's total stands at least this many times above the mean of the values that are not 0.</summary>
    private const double DayFactor = 6;

    /// <summary>A total among a day's values matches their sum to this share, which chance hardly does.</summary>
    private const double DayFit = 0.001;

    /// <summary>A jump stands this many times above all but the highest values. A car or an oven does not.</summary>
    private const double JumpFactor = 15;

    /// <summary>It is also more kW than a house connection carries.</summary>
    private const double JumpPower = 50;

    /// <summary>The highest values are one in this many, and at least the highest.</summary>
    private const int Rare = 200;

    /// <summary>Solar at night above this share of that at midday is no inverter's own use.</summary>
    private const double NightShare = 0.1;
    private const int FewestValues = 12;

    /// <summary>A day with one value has more intervals than this without any.</summary>
    private const int FewestEmpty = 20;

    public IEnumerable<string> Warnings()
    {
        var sum = 0.0;
        var most = 0.0;
        var count = 0;
        foreach (ref readonly var reading in CollectionsMarshal.AsSpan(readings))
        {
            if (reading.Value > 0)
            {
                sum += reading.Value;
                most = Math.Max(most, reading.Value);
                count++;
            }
        }

        if (count == 0 || readings.Count < FewestValues || readings[0].Length > Stamp.Hour)
        {
            return [];
        }

        var mean = sum / count;
        var stray = (count < readings.Count - FewestEmpty ? DayAlone() : null)
            ?? (most > DayFactor * mean ? DayTotal(DayFactor * mean) ?? Jump(most) : null);
        return new[] { stray, SunAtNight(), DailyCounter() }.OfType<string>();
    }

    /// <summary>A value at either end of a day that is the sum of the day's others.</summary>
    private string? DayTotal(double least)
    {
        for (var i = 0; i < readings.Count; i++)
        {
            var value = readings[i].Value;
            if (value < least || double.IsNaN(value) || !IsAtMidnight(readings[i]))
            {
                continue;
            }

            var perDay = (int)(Stamp.WholeDay / readings[i].Length);
            double[] sums =
                [Sum(i + 1, perDay - 1), Sum(i + 1, perDay), Sum(i - perDay + 1, perDay - 1), Sum(i - perDay, perDay)];
            if (sums.Any(others => Math.Abs(others - value) <= DayFit * value))
            {
                return At(i, "which is the sum of the day's other values. If it is a daily total, empty its cell.");
            }
        }

        return null;
    }

    /// <summary>Days that have one value at midnight and nothing else, as before a meter sent its quarter-hours.</summary>
    private string? DayAlone()
    {
        var found = new List<int>();
        var last = -1;
        for (var i = 0; i < readings.Count; i++)
        {
            if (readings[i].Value > 0)
            {
                var isDayLater = last >= 0 && Math.Abs(readings[i].Start - readings[last].Start - Stamp.WholeDay) <= Stamp.Hour;
                if (isDayLater && IsAtMidnight(readings[last]) && IsAtMidnight(readings[i]))
                {
                    found.Add(last);
                }

                last = i;
            }
        }

        var others = found.Count > 1 ? $" So do {found.Count - 1} more days." : "";
        return found.Count == 0 ? null : At(found[0], $"and nothing else all day, which looks like a daily total.{others}");
    }

    private string? Jump(double most)
    {
        var at = readings.FindIndex(reading => reading.Value == most);
        if (most * Stamp.Hour / readings[at].Length < JumpPower)
        {
            return null;
        }

        double[] values = [.. readings.Select(reading => reading.Value).Where(value => value > 0).OrderDescending()];
        var usualPeak = values[Math.Max(1, values.Length / Rare)];
        return most > JumpFactor * usualPeak
            ? At(at, Invariant($"a jump to {most / usualPeak:0} times its usual peak. If it is a total or a counter's reading, ")
                + "empty its cell.")
            : null;
    }

    private string? SunAtNight()
    {
        var isSolar = Vocabulary.IsSolar(name) || Vocabulary.IsSolar(Path.GetFileName(file.Path));
        var role = Vocabulary.RoleIn(name);
        if (role is FlowRole.Import or FlowRole.Load || (!isSolar && role is null) || Vocabulary.RunsAtNight(name))
        {
            return null;
        }

        // Anything may be fed in at night, but hardly more than at midday.
        var profile = DayProfile.Of(readings, zone);
        var isOdd = profile.Night > (isSolar ? NightShare : 1) * profile.Midday && profile.Night != profile.Midday;
        return isOdd
            ? Invariant(
                $"{file.Path}: {name} has a mean of {profile.Night:0.###} kW at night, and {profile.Midday:0.###} at midday. ")
                + "If it is solar, check the column and the time zone."
            : null;
    }

    /// <summary>An inverter's yield so far today rises all day, stays up in the evening, and starts again from 0.</summary>
    private string? DailyCounter()
    {
        var rises = 0;
        var resets = 0;
        for (var i = 1; i < readings.Count; i++)
        {
            var before = readings[i - 1].Value;
            rises += readings[i].Value > before ? 1 : 0;
            if (readings[i].Value < before)
            {
                if (!IsAtMidnight(readings[i]))
                {
                    return null;
                }

                resets++;
            }
        }

        return resets > 0 && rises >= DayFactor * (resets + 1)
            ? $"{file.Path}: {name} rises all day and falls only at midnight. Give --values cumulative if it counts up each day."
            : null;
    }

    private bool IsAtMidnight(IntervalValue reading)
    {
        var local = reading.Start + zone.GetUtcOffset(Instant.FromUnixTimeSeconds(reading.Start)).Seconds;
        var second = ((local % Stamp.WholeDay) + Stamp.WholeDay) % Stamp.WholeDay;
        return second == 0 || second + reading.Length == Stamp.WholeDay;
    }

    private double Sum(int first, int count) => readings.Take(Math.Max(0, first)..Math.Max(0, first + count))
        .Select(reading => reading.Value).Where(double.IsFinite).Sum();

    private string At(int index, string remark) => file.At(readings[index].Row,
        Invariant($"{name} has {readings[index].Value:0.###} kWh in {Lengths.Show(readings[index].Length)}, {remark}"));
}

/// <summary>
/// The mean kW of a series in the dead of night and around midday. Either is NaN if the series has no such time.
/// </summary>
internal readonly record struct DayProfile(double Night, double Midday)
{
    public static DayProfile Of(IEnumerable<IntervalValue> readings, DateTimeZone zone)
    {
        var energy = new double[24];
        var hours = new double[24];
        foreach (var reading in readings.Where(reading => !double.IsNaN(reading.Value) && reading.Length <= Stamp.Hour))
        {
            var hour = Instant.FromUnixTimeSeconds(reading.Start).InZone(zone).Hour;
            energy[hour] += Math.Abs(reading.Value);
            hours[hour] += (double)reading.Length / Stamp.Hour;
        }

        return new(energy[..3].Sum() / hours[..3].Sum(), energy[11..14].Sum() / hours[11..14].Sum());
    }
}
