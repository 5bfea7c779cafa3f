namespace ClockExchange.Network.Limits;

/// <summary>Some of a network's gauges, and how they follow from the members' meters.</summary>
internal interface IGauges
{
    ImmutableArray<Gauge> All { get; }

    void Read(int slot, ReadOnlySpan<double> meters, Span<double> values);

    /// <summary>Writes how a gauge's value grows with each member's kWh, at the meters last read.</summary>
    void Differentiate(int gauge, Span<double> slopes);
}

internal static class Powers
{
    /// <summary>The kW and kvar of each kWh of a flow.</summary>
    public static Complex PerKilowattHour(NetworkTerms terms, double energy)
    {
        var reactive = energy > 0 ? Math.Sqrt(1 - (terms.PowerFactor * terms.PowerFactor)) / terms.PowerFactor : 0;
        return new(1 / terms.SlotHours, reactive / terms.SlotHours);
    }
}
