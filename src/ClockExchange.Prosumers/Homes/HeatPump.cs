namespace ClockExchange.Prosumers.Homes;

/// <summary>A heat pump in a building that is one thermal mass. Its state is the indoor temperature in °C.</summary>
/// <param name="Name">Its name in schedules and warnings.</param>
/// <param name="Power">The most electric kW.</param>
/// <param name="Cop">The heat from each unit of electricity.</param>
/// <param name="HeatLoss">The kW that the building loses for each °C that it is warmer than outdoors.</param>
/// <param name="TimeConstant">The hours in which, unheated, it loses 63% of that lead; at least 2.</param>
/// <param name="Outdoor">The outdoor temperature in each slot.</param>
/// <param name="Least">The bottom of the comfort band.</param>
/// <param name="Most">The top of the comfort band. It does not cool, so a warm day may pass it.</param>
/// <param name="Initial">The temperature before the first slot.</param>
/// <param name="Final">The least temperature after the last slot.</param>
/// <param name="Warmth">What each °C for an hour is worth within the band, in money.</param>
public sealed record HeatPump(
    string Name, double Power, double Cop, double HeatLoss, double TimeConstant, double[] Outdoor,
    double Least, double Most, double Initial, double Final, double Warmth = 0) : StatefulDevice(Name)
{
    public override StoreTerms Terms(int slots, double slotHours)
    {
        var kept = Math.Exp(-slotHours / TimeConstant);
        var gain = (1 - kept) * Cop / (HeatLoss * slotHours);
        StoreSlot At(int h) => new(
            new(0, Power * slotHours), gain, gain, -(1 - kept) * Outdoor[h],
            new(h == slots - 1 ? Math.Max(Least, Final) : Least, Most));
        return new(Initial, [.. Enumerable.Range(0, slots).Select(At)])
        {
            Retention = kept,
            Discomfort = Warmth * slotHours,
            Ideal = Most,
        };
    }

    public override IEnumerable<string> Explain(double[] shortfalls) => shortfalls.Max() is > 0 and var worst
        ? [Invariant($"cannot keep the house warm enough: with all the power it can get, it falls up to {worst:0.##} °C short")]
        : [];
}
