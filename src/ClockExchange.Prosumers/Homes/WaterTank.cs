namespace ClockExchange.Prosumers.Homes;

/// <summary>A well-mixed tank of hot water with an electric heater. Its state is the water's temperature in °C.</summary>
/// <param name="Name">Its name in schedules and warnings.</param>
/// <param name="Litres">Its volume.</param>
/// <param name="Power">The most electric kW.</param>
/// <param name="Cop">The heat from each unit of electricity.</param>
/// <param name="HeatLoss">The kW that it loses for each °C that it is warmer than its room.</param>
/// <param name="Room">The temperature of that room.</param>
/// <param name="Drawn">The kWh of heat that leave through the taps in each slot.</param>
/// <param name="Least">The least temperature at any time.</param>
/// <param name="Most">The greatest.</param>
/// <param name="Initial">The temperature before the first slot.</param>
/// <param name="Final">The least temperature after the last slot.</param>
public sealed record WaterTank(
    string Name, double Litres, double Power, double Cop, double HeatLoss, double Room, double[] Drawn,
    double Least, double Most, double Initial, double Final) : StatefulDevice(Name)
{
    /// <summary>The kWh that warm a litre of water by 1 °C.</summary>
    public const double HeatCapacity = 4.186 / 3600;

    /// <inheritdoc cref="Battery.FinalSlots"/>
    public ImmutableArray<int> FinalSlots { get; init; } = [];

    /// <inheritdoc cref="ThermalMass.TimeConstant"/>
    public double TimeConstant => Litres * HeatCapacity / HeatLoss;

    public override StateScale Scale { get; } = new("temperature", "°C");

    public override Urgency Urgency => Urgency.Comfort;

    public override double PowerAtNight(double slotHours) => Power;

    public override StoreTerms Terms(int slots, double slotHours)
    {
        var water = new ThermalMass(HeatLoss, TimeConstant, slotHours);
        var terms = new StoreSlot[slots];
        for (var h = 0; h < slots; h++)
        {
            var least = h == slots - 1 || FinalSlots.Contains(h) ? Math.Max(Least, Final) : Least;
            terms[h] = water.Heated(Power, Cop, Room, new(least, Most), Drawn[h]);
        }

        return new(Initial, terms) { Retention = water.Retention };
    }

    public override IEnumerable<string> Explain(double[] shortfalls, double[] excesses)
    {
        if (shortfalls.Max() is > 0 and var lack)
        {
            yield return Invariant(
                $"cannot keep the water hot enough: with all the power it can get, it falls up to {lack:0.##} °C short");
        }

        if (excesses.Max() is > 0 and var excess)
        {
            yield return Invariant($"holds water as much as {excess:0.##} °C above 'most'");
        }
    }
}
