using ClockExchange.Series;
using ClockExchange.Series.Forecasts;
using ClockExchange.Server.Markets;
using ClockExchange.Server.Readings;
using ClockExchange.Server.Record;

namespace ClockExchange.Server.Billing;

/// <summary>Adds up each member's registers on one day, finds the gaps, and estimates the import in those.</summary>
internal sealed class DayEstimates(Roster roster, Delivery delivery, Dictionary<Guid, DayReadings> stored)
{
    private readonly int slots = delivery.Slots;

    public MemberReadings Measured(Guid member, string name, Tariff tariff)
    {
        var readings = Of(member);
        var import = readings.Total(MeterDirection.Import);
        var export = readings.Total(MeterDirection.Export);
        var lacksMeter = readings.Registers is [] || Silent(member, readings).Any();
        var missing = new bool[slots];
        for (var slot = 0; slot < slots; slot++)
        {
            missing[slot] = double.IsNaN(import[slot] + export[slot])
                || (lacksMeter && !readings.IsWhole(MeterDirection.Import, slot));
        }

        var isComplete = !missing.Contains(true);
        return new(
            member,
            name,
            tariff,
            isComplete ? import : readings.Measured(MeterDirection.Import),
            isComplete ? export : readings.Measured(MeterDirection.Export),
            isComplete ? null : missing,
            Allocation: Allocation(readings));
    }

    /// <summary>Fills in the members' estimates. Before anybody's readings are in, there is nothing to share with them.</summary>
    public async Task Estimate(Dictionary<Guid, MemberReadings> members, ReadingHistory history)
    {
        if (stored.Count == 0)
        {
            return;
        }

        var forecaster = new Forecaster(MarketDay.Cut(delivery));
        await history.Visit(
            [.. members.Values.Where(member => member.Missing is not null).Select(member => member.Member)],
            member => members[member] = members[member] with { EstimatedImport = Estimate(member, forecaster, history) });
    }

    /// <summary>For each member that has any, the slots with a reading that its grid operator did not measure.</summary>
    public Dictionary<Guid, int> Unmeasured()
    {
        static bool IsUnmeasured(MeterRegister register, int slot) =>
            register.Quality[slot] != ReadingQuality.Measured && !double.IsNaN(register.Energy[slot]);

        return stored.Keys.Select(member => (Member: member, Of(member).Registers))
            .Where(each => each.Registers.Any(register => !Array.TrueForAll(register.Quality, q => q == ReadingQuality.Measured)))
            .ToDictionary(
                each => each.Member,
                each => Enumerable.Range(0, slots).Count(slot => each.Registers.Any(register => IsUnmeasured(register, slot))));
    }

    private static GridAllocation? Allocation(DayReadings readings)
    {
        // Where nothing was measured the grid operator has allocated nothing either, and the key shares the estimate.
        double?[] Given(MeterDirection direction) =>
        [
            .. readings.Allocated(direction).Zip(readings.Total(direction), (shared, total) =>
                double.IsNaN(shared) || (shared == 0 && double.IsNaN(total)) ? (double?)null : shared),
        ];

        return Array.Exists(readings.Registers, register => register.Allocated is not null)
            ? new(Given(MeterDirection.Import), Given(MeterDirection.Export))
            : null;
    }

    private DayReadings Of(Guid member) => stored.GetValueOrDefault(member)?.In(slots) ?? DayReadings.None(slots);

    /// <summary>The metering points that have had readings before, but have none today.</summary>
    private IEnumerable<string> Silent(Guid member, DayReadings readings) =>
        roster.Expected(member, delivery.Day).Except(readings.Registers.Select(register => register.Meter));

    /// <summary>What the forecast for this day gives for the registers and slots that lack a reading.</summary>
    private double[]? Estimate(Guid member, Forecaster forecaster, ReadingHistory history)
    {
        var readings = Of(member);
        var points = readings.Registers.Where(register => register.Direction == MeterDirection.Import)
            .Select(register => register.Meter).Concat(Silent(member, readings)).Where(meter => meter != MeterIds.Whole).ToList();
        if (points is [])
        {
            var total = readings.Registers is [] ? DayReadings.Gaps(slots) : readings.Total(MeterDirection.Import);
            var usual = forecaster.Mean(history.Of(member, day => day.Total(MeterDirection.Import)));
            return usual?.Select((guess, slot) => double.IsNaN(total[slot]) ? guess : 0).ToArray();
        }

        var estimate = new double[slots];
        foreach (var meter in points)
        {
            var today = readings.Find(meter, MeterDirection.Import)?.Energy ?? DayReadings.Gaps(slots);
            var usual = forecaster.Mean(history.Of(member, day => day.Find(meter, MeterDirection.Import)?.Energy));
            for (var slot = 0; usual is not null && slot < slots; slot++)
            {
                estimate[slot] += double.IsNaN(today[slot]) && !readings.IsWhole(MeterDirection.Import, slot) ? usual[slot] : 0;
            }
        }

        return estimate;
    }
}
