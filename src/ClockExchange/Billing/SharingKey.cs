namespace ClockExchange.Billing;

/// <summary>
/// The key by which grid operators share energy: in each slot the lesser of all imports and all exports is shared, and every
/// member takes or gives its part of that in proportion to its meter.
/// </summary>
internal static class SharingKey
{
    /// <summary>For each meter, the part of its import that came from members, and of its export that went to them.</summary>
    public static MeterFlows[] Share(IReadOnlyList<MeterFlows> meters, int slots)
    {
        var total = MeterFlows.Sum(meters, slots);
        var covered = Fractions(total.Export, total.Import);
        var taken = Fractions(total.Import, total.Export);
        return [.. meters.Select(meter => new MeterFlows(Scale(meter.Import, covered), Scale(meter.Export, taken)))];
    }

    /// <summary>In each slot, how much of one side's volume the other side matches, from 0 to 1.</summary>
    public static double[] Fractions(double[] other, double[] own) =>
        [.. own.Select((volume, slot) => volume > other[slot] ? other[slot] / volume : 1)];

    private static double[] Scale(double[] volumes, double[] fractions)
    {
        var scaled = new double[volumes.Length];
        for (var slot = 0; slot < scaled.Length; slot++)
        {
            scaled[slot] = volumes[slot] * fractions[slot];
        }

        return scaled;
    }
}
