namespace ClockExchange.Billing;

/// <summary>The kWh that come in and go out in each slot. Neither is negative, and a slot may have both.</summary>
internal sealed record MeterFlows(double[] Import, double[] Export)
{
    public static MeterFlows None(int slots) => new(new double[slots], new double[slots]);

    /// <summary>Splits net kWh, of which import is positive.</summary>
    public static MeterFlows OfNet(ReadOnlySpan<double> net)
    {
        var flows = None(net.Length);
        for (var slot = 0; slot < net.Length; slot++)
        {
            flows.Import[slot] = Math.Max(0, net[slot]);
            flows.Export[slot] = Math.Max(0, -net[slot]);
        }

        return flows;
    }

    /// <summary>What each slot adds up to over members.</summary>
    public static MeterFlows Sum(IEnumerable<MeterFlows> members, int slots)
    {
        var sum = None(slots);
        foreach (var member in members)
        {
            for (var slot = 0; slot < slots; slot++)
            {
                sum.Import[slot] += member.Import[slot];
                sum.Export[slot] += member.Export[slot];
            }
        }

        return sum;
    }
}
