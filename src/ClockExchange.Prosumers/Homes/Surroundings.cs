using ClockExchange.Prosumers.Kernels;

namespace ClockExchange.Prosumers.Homes;

/// <summary>What one device finds behind the meter while all others keep their flows.</summary>
/// <param name="Meter">What the meter's flow costs.</param>
/// <param name="Net">The meter's flow with the device idle and all generation used.</param>
/// <param name="Generation">What may be curtailed.</param>
/// <param name="Inverter">The inverter that the device feeds through, if it has a limit.</param>
internal sealed record Surroundings(MeterTerms[] Meter, double[] Net, double[] Generation, InverterSlot[]? Inverter = null)
{
    public SlotSurroundings this[int slot] => new(Meter[slot], Net[slot], Generation[slot], Inverter?[slot] ?? InverterSlot.None);

    /// <summary>Nothing but a price for each slot.</summary>
    public static Surroundings AtPrices(double[] prices)
    {
        var none = new double[prices.Length];
        return new(Array.ConvertAll(prices, price => new MeterTerms(0, price, price, Interval.All)), none, none);
    }
}

/// <summary>One slot of <see cref="Surroundings"/>. The flows that its methods take are the device's own.</summary>
internal readonly record struct SlotSurroundings(MeterTerms Meter, double Net, double Generation, InverterSlot Inverter)
{
    /// <summary>The device's flows that the meter and the inverter allow. If there are none, Low is above High.</summary>
    public Interval Allowed
    {
        get
        {
            var least = Meter.Range.Low - Generation - Net;
            var most = Meter.Range.High - Net;
            var isShut = Meter.Range.Low > Meter.Range.High + Rounding.Flow;
            return isShut || least > Inverter.Intake + Rounding.Flow || most < Inverter.Excess - Rounding.Flow
                ? Interval.Empty
                : new(double.MaxNative(least, Inverter.Flows.Low), double.MinNative(most, Inverter.Flows.High));
        }
    }

    /// <summary>The meter's best flow. It is outside the meter's range only if curtailing cannot reach that.</summary>
    public double MeterAt(double flow)
    {
        var least = Net + double.MaxNative(flow, Inverter.Excess);
        var most = Net + double.MinNative(flow, Inverter.Intake) + Generation;
        return Meter.Best(new Interval(least, double.MaxNative(least, most)).Within(Meter.Range.Low, Meter.Range.High));
    }

    public double Cost(double flow) => Meter.Cost(MeterAt(flow));

    /// <summary>By how many kWh a flow misses those that are allowed.</summary>
    public double Breach(double flow)
    {
        var meter = MeterAt(flow);
        var atMeter = double.MaxNative(Meter.Range.Low - meter, meter - Meter.Range.High);
        return double.MaxNative(atMeter, Math.Abs(Inverter.Flows.Clamp(flow) - flow));
    }

    /// <summary>
    /// The surroundings for one of several devices that all leave their planned flows. Each gets an equal part of the room up to
    /// every limit and change of price, so that together they never count on more than there is.
    /// </summary>
    public SlotSurroundings SharedBy(int devices, double planned)
    {
        double Near(double flow) => planned + ((flow - planned) / devices);
        var meter = Meter with
        {
            Pivot = Meter.Pivot / devices,
            Range = new(Meter.Range.Low / devices, Meter.Range.High / devices),
            Step = Meter.Step with { At = Meter.Step.At / devices },
            Peak = Meter.Peak with { At = Meter.Peak.At / devices },
        };
        var inverter = new InverterSlot(Near(Inverter.Excess), Near(Inverter.Intake), Inverter.Curtailable / devices);
        return new(meter, ((Net + planned) / devices) - planned, Generation / devices, inverter);
    }
}

/// <summary>An inverter's limit in one slot, in terms of what the batteries behind it take.</summary>
/// <param name="Excess">If they take less than this, the difference must be curtailed.</param>
/// <param name="Intake">If they take more than this, the difference must come from solar, and so cannot be curtailed.</param>
/// <param name="Curtailable">The solar that can be curtailed.</param>
internal readonly record struct InverterSlot(double Excess, double Intake, double Curtailable)
{
    public static InverterSlot None => new(double.NegativeInfinity, double.PositiveInfinity, 0);

    /// <summary>What the batteries can take.</summary>
    public Interval Flows => new(Excess - Curtailable, Intake + Curtailable);

    /// <summary>The kWh of solar that may be curtailed while the batteries are idle.</summary>
    public Interval Curtailed => new Interval(0, Curtailable).Within(Excess, Intake + Curtailable);

    /// <summary>What is left for other batteries when some take this flow.</summary>
    public InverterSlot After(double flow) => this with { Excess = Excess - flow, Intake = Intake - flow };
}
