using ClockExchange.Billing;
using ClockExchange.Series;
using ClockExchange.Server.Markets;

namespace ClockExchange.Server.Readings;

/// <summary>Adds up who gets which kWh from a file, and holds the grid operator's allocation against our key.</summary>
internal sealed class MeterSummaries(MarketSettings market, List<MeterShare> shares)
{
    private readonly Dictionary<DateOnly, MeterFlows> sharedParts = SharedParts(shares);

    /// <summary>A warning if the allocation is not what the key gives, or else null.</summary>
    public static string? Difference(MeterInFile[] meters)
    {
        static double Gap(MeterInFile meter) => Math.Abs(meter.Allocated - meter.ByKey ?? 0);

        var differing = Array.FindAll(meters, meter => Gap(meter) >= ReadingChecks.Resolution);
        return differing.MaxBy(Gap) is not { } most ? null
            : $"The grid operator's allocation is billed. It differs from our key for {differing.Length} of {meters.Length} meters, "
                + Invariant($"most for {most.Name}: {most.Allocated:0.###} kWh against {most.ByKey:0.###}.");
    }

    public MeterInFile[] All() =>
        [.. shares.Select(Describe).OrderBy(meter => meter.Name, StringComparer.Ordinal).ThenBy(meter => meter.IsExport)];

    private static double Known(double value) => double.IsNaN(value) ? 0 : value;

    /// <summary>For each day, the part of any import and of any export that the key shares. Only an allocation needs it.</summary>
    private static Dictionary<DateOnly, MeterFlows> SharedParts(List<MeterShare> shares)
    {
        var totals = new Dictionary<DateOnly, MeterFlows>();
        var isNeeded = shares.Exists(share => share.Days[0].Register.Allocated is not null);
        foreach (var (day, register) in isNeeded ? shares.SelectMany(share => share.Days) : [])
        {
            var slots = register.Energy.Length;
            var total = totals.GetValueOrDefault(day) ?? (totals[day] = new(new double[slots], new double[slots]));
            var side = Side(total, register);
            for (var slot = 0; slot < slots; slot++)
            {
                side[slot] += Known(register.Energy[slot]);
            }
        }

        return totals.ToDictionary(day => day.Key, day => new MeterFlows(
            SharingKey.Fractions(day.Value.Export, day.Value.Import), SharingKey.Fractions(day.Value.Import, day.Value.Export)));
    }

    private static double[] Side(MeterFlows flows, MeterRegister register) =>
        register.Direction == MeterDirection.Import ? flows.Import : flows.Export;

    private MeterInFile Describe(MeterShare share)
    {
        var range = new DayRange(share.Days[0].Day, share.Days[^1].Day);
        var days = new double?[range.Last.DayNumber - range.First.DayNumber + 1];
        var missing = 0;
        var unmeasured = 0;
        foreach (var (day, register) in share.Days)
        {
            var sum = 0.0;
            for (var slot = 0; slot < register.Energy.Length; slot++)
            {
                var isMissing = double.IsNaN(register.Energy[slot]);
                sum += Known(register.Energy[slot]);
                missing += isMissing ? 1 : 0;
                unmeasured += !isMissing && register.Quality[slot] != ReadingQuality.Measured ? 1 : 0;
            }

            days[day.DayNumber - range.First.DayNumber] = sum;
        }

        missing += range.Days.Where((_, i) => days[i] is null).Sum(day => MarketDay.Cut(day, market.TimeZone, market.SlotMinutes).Slots);
        var (allocated, byKey) = Allocation(share);
        var isExport = share.Days[0].Register.Direction == MeterDirection.Export;
        return new(
            share.Member.Id, share.Member.Name, share.Label, isExport, range.First, range.Last, days.Sum() ?? 0, days, missing,
            unmeasured, allocated, byKey);
    }

    /// <summary>Both sums cover the slots that have an allocation.</summary>
    private (double? Allocated, double? ByKey) Allocation(MeterShare share)
    {
        double? allocated = null;
        double? byKey = null;
        foreach (var (day, register) in share.Days.Where(each => each.Register.Allocated is not null))
        {
            var parts = Side(sharedParts[day], register);
            for (var slot = 0; slot < parts.Length; slot++)
            {
                if (!double.IsNaN(register.Allocated![slot]))
                {
                    allocated = (allocated ?? 0) + register.Allocated[slot];
                    byKey = (byKey ?? 0) + (register.Energy[slot] * parts[slot]);
                }
            }
        }

        return (allocated, byKey);
    }
}
