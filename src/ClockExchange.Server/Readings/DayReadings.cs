using ClockExchange.Series;

namespace ClockExchange.Server.Readings;

/// <summary>
/// One member's registers on one day. They add up, except that a reading for the whole member stands for all its metering points.
/// </summary>
internal sealed record DayReadings(int Slots, MeterRegister[] Registers)
{
    public static DayReadings None(int slots) => new(slots, []);

    public static double[] Gaps(int slots)
    {
        var values = new double[slots];
        Array.Fill(values, double.NaN);
        return values;
    }

    /// <summary>The readings of a meter that gives one net value a slot, or null for no news.</summary>
    public static DayReadings OfNet(double?[] net)
    {
        MeterRegister Part(MeterDirection direction, int sign) => new(
            MeterIds.Whole,
            direction,
            Array.ConvertAll(net, value => value is { } flow ? Math.Max(0, sign * flow) : double.NaN),
            new ReadingQuality[net.Length]);

        return new(net.Length, [Part(MeterDirection.Import, 1), Part(MeterDirection.Export, -1)]);
    }

    public DayReadings In(int slots) => slots == Slots ? this : new(slots, Array.ConvertAll(Registers, each => each.In(slots)));

    public MeterRegister? Find(string meter, MeterDirection direction) =>
        Array.Find(Registers, each => each.Direction == direction && each.Meter == meter);

    /// <summary>These readings with later ones, in the slots of the later ones.</summary>
    public DayReadings With(DayReadings news)
    {
        var registers = In(news.Slots).Registers.ToDictionary(each => (each.Meter, each.Direction));
        foreach (var later in news.Registers)
        {
            var key = (later.Meter, later.Direction);
            registers[key] = registers.GetValueOrDefault(key)?.With(later) ?? later;
            if (later.Meter != MeterIds.Whole && registers.GetValueOrDefault((MeterIds.Whole, later.Direction)) is { } whole)
            {
                registers[(MeterIds.Whole, later.Direction)] = whole.Without(later);
            }
        }

        var kept = registers.Values.Where(each => !each.IsEmpty);
        return new(news.Slots, [.. kept.OrderBy(each => each.Meter, StringComparer.Ordinal).ThenBy(each => each.Direction)]);
    }

    /// <summary>The kWh in one direction; NaN where a register lacks a reading. With no such register they are 0.</summary>
    public double[] Total(MeterDirection direction) => Add(direction, (each, slot) => each.Energy[slot]);

    /// <summary>The kWh in one direction, as far as they were measured.</summary>
    public double[] Measured(MeterDirection direction) =>
        Add(direction, (each, slot) => double.IsNaN(each.Energy[slot]) ? 0 : each.Energy[slot]);

    /// <summary>
    /// What the grid operator allocated in one direction; NaN in a slot where it gave nothing for a register that has a reading.
    /// </summary>
    public double[] Allocated(MeterDirection direction)
    {
        var given = Add(direction, (each, slot) => double.IsNaN(each.Energy[slot]) ? 0 : each.Allocated?[slot] ?? double.NaN);
        if (Find(MeterIds.Whole, direction) is not { } whole || Array.TrueForAll(Registers, each => each.Meter == MeterIds.Whole))
        {
            return given;
        }

        // A portal's file that only repeats the readings of a report leaves the report's allocation in force.
        var points = this with { Registers = Array.FindAll(Registers, each => each.Meter != MeterIds.Whole) };
        var reported = points.Allocated(direction);
        var measured = points.Total(direction);
        bool Repeats(int slot) => Math.Abs(whole.Energy[slot] - measured[slot]) <= ReadingChecks.Resolution;
        return [.. given.Select((shared, slot) => double.IsNaN(shared) && Repeats(slot) ? Math.Min(reported[slot], whole.Energy[slot]) : shared)];
    }

    /// <summary>Whether a slot has a reading for the whole member.</summary>
    public bool IsWhole(MeterDirection direction, int slot) =>
        Find(MeterIds.Whole, direction) is { } whole && !double.IsNaN(whole.Energy[slot]);

    private double[] Add(MeterDirection direction, Func<MeterRegister, int, double> value)
    {
        var sums = new double[Slots];
        var points = Array.FindAll(Registers, each => each.Direction == direction && each.Meter != MeterIds.Whole);
        var whole = Find(MeterIds.Whole, direction);
        for (var slot = 0; slot < Slots; slot++)
        {
            if (whole is not null && (points is [] || !double.IsNaN(whole.Energy[slot])))
            {
                sums[slot] = value(whole, slot);
                continue;
            }

            foreach (var point in points)
            {
                sums[slot] += value(point, slot);
            }
        }

        return sums;
    }
}
