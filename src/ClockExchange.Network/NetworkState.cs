using ClockExchange.Networks;

namespace ClockExchange.Network;

/// <summary>What a network's gauges show over one day.</summary>
public sealed class NetworkState
{
    private readonly double[][] readings;

    internal NetworkState(ImmutableArray<Gauge> gauges, double[][] readings, double slotHours)
    {
        this.readings = readings;
        Gauges = gauges;
        Breaches = [.. All().Where(reading => reading.Excess > LimitTangent.Tolerance).OrderByDescending(each => each.Excess)];
        Overview = new(this, slotHours);
    }

    public ImmutableArray<Gauge> Gauges { get; }

    public int Slots => readings.Length;

    /// <summary>The readings that break a limit, the worst first.</summary>
    public ImmutableArray<GaugeReading> Breaches { get; }

    public NetworkOverview Overview { get; }

    /// <summary>The reading of the gauge at a position of <see cref="Gauges"/>.</summary>
    public GaugeReading At(int slot, int gauge) => new(Gauges[gauge], slot, readings[slot][gauge]);

    public IEnumerable<GaugeReading> In(int slot) => Enumerable.Range(0, Gauges.Length).Select(gauge => At(slot, gauge));

    public IEnumerable<GaugeReading> All() => Enumerable.Range(0, Slots).SelectMany(In);
}

/// <summary>What one gauge shows in one slot.</summary>
public readonly record struct GaugeReading(Gauge Gauge, int Slot, double Signed)
{
    /// <summary>The voltage, or the loading whichever way the power flows.</summary>
    public double Value => Math.Abs(Signed);

    /// <summary>The nearer end of the band.</summary>
    public double Limit => Math.Abs(Signed > (Gauge.Least + Gauge.Most) / 2 ? Gauge.Most : Gauge.Least);

    public double Excess => Gauge.Excess(Signed);
}
