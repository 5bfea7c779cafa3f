namespace ClockExchange.Prosumers.Homes;

/// <summary>A price on the highest import of some slots.</summary>
/// <param name="Slots">Those slots.</param>
/// <param name="Price">The price of each kW.</param>
/// <param name="Reached">The kW that are already paid for, since an earlier day of the same period reached them.</param>
public readonly record struct PeakCharge(Range Slots, double Price, double Reached = 0)
{
    /// <summary>The highest of these flows in its slots, or what was reached before.</summary>
    internal double Highest(double[] meter)
    {
        var highest = Reached;
        foreach (var flow in meter.AsSpan(Slots))
        {
            highest = Math.Max(highest, flow);
        }

        return highest;
    }

    internal double Cost(double[] meter) => Price * (Highest(meter) - Reached);

    /// <summary>The same charge in kWh a slot, as the meter's flows are.</summary>
    internal PeakCharge PerSlot(double slotHours) => new(Slots, Price / slotHours, Reached * slotHours);
}
