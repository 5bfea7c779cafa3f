namespace ClockExchange.Network;

/// <summary>The extremes of a network's day. Each is null if the network has no such gauge.</summary>
public sealed class NetworkOverview
{
    internal NetworkOverview(NetworkState state, double slotHours)
    {
        OverloadedHours = slotHours * state.Breaches.DistinctBy(breach => breach.Slot).Count();
        Worst = state.Breaches.IsEmpty ? null : state.Breaches[0];
        Transformer = Highest(state, GaugeKind.Transformer, sign: 1);
        Line = Highest(state, GaugeKind.Line, sign: 1);
        Group = Highest(state, GaugeKind.Group, sign: 1);
        LeastVoltage = Highest(state, GaugeKind.Voltage, sign: -1);
        MostVoltage = Highest(state, GaugeKind.Voltage, sign: 1);
    }

    /// <summary>The time in which any limit is broken.</summary>
    public double OverloadedHours { get; }

    /// <summary>The reading that breaks its limit most; null if all are kept.</summary>
    public GaugeReading? Worst { get; }

    public GaugeReading? Transformer { get; }

    public GaugeReading? Line { get; }

    public GaugeReading? Group { get; }

    public GaugeReading? LeastVoltage { get; }

    public GaugeReading? MostVoltage { get; }

    private static GaugeReading? Highest(NetworkState state, GaugeKind kind, int sign)
    {
        GaugeReading? highest = null;
        foreach (var gauge in Enumerable.Range(0, state.Gauges.Length).Where(gauge => state.Gauges[gauge].Kind == kind))
        {
            for (var slot = 0; slot < state.Slots; slot++)
            {
                var reading = state.At(slot, gauge);
                highest = highest is { } rival && sign * rival.Value >= sign * reading.Value ? rival : reading;
            }
        }

        return highest;
    }
}
