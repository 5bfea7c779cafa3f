namespace ClockExchange.Network;

public enum GaugeKind
{
    Transformer,
    Line,
    Group,
    Voltage,
}

/// <summary>
/// A quantity that must stay in a band: a voltage in per unit, or a loading as a share of a rating. A loading is negative where
/// the power flows backwards.
/// </summary>
public sealed record Gauge(GaugeKind Kind, string Label, double Least, double Most)
{
    /// <summary>A hundredth of the voltage counts as a tenth of a rating, since its band is about a tenth as wide.</summary>
    private const double VoltageWeight = 10;

    /// <summary>The bus, for a voltage.</summary>
    public Bus? Bus { get; init; }

    /// <summary>The line or transformer, if a feeder has it.</summary>
    public Branch? Branch { get; init; }

    /// <summary>The excess that one unit beyond the band makes.</summary>
    internal double Weight => Kind == GaugeKind.Voltage ? VoltageWeight : 1;

    /// <summary>Gauges of one kind in one street share it. Relieving the worst of them mostly relieves all.</summary>
    internal int Family { get; init; }

    /// <summary>How far a value lies outside the band, weighted so that all kinds compare. Negative inside it.</summary>
    public double Excess(double value) => Math.Max(Excess(value, upper: true), Excess(value, upper: false));

    internal double Excess(double value, bool upper) => Weight * (upper ? value - Most : Least - value);

    /// <summary>The positions of each family's gauges, under the label of its first.</summary>
    internal static ILookup<string, int> Families(ImmutableArray<Gauge> gauges) => (
        from family in Enumerable.Range(0, gauges.Length).GroupBy(g => (gauges[g].Kind, gauges[g].Family))
        from position in family
        select (gauges[family.First()].Label, Position: position)).ToLookup(each => each.Label, each => each.Position);
}
