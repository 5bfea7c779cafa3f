namespace ClockExchange.Prosumers.Homes;

/// <summary>A body that drifts towards the temperature around it: a building, or the water in a tank.</summary>
/// <param name="HeatLoss">The kW that it loses for each °C that it is warmer than its surroundings.</param>
/// <param name="TimeConstant">The hours in which, left alone, it loses 63% of that lead.</param>
/// <param name="SlotHours">The length of a slot.</param>
internal readonly record struct ThermalMass(double HeatLoss, double TimeConstant, double SlotHours)
{
    /// <summary>The share of its lead that is left after a slot.</summary>
    public double Retention { get; } = Math.Exp(-SlotHours / TimeConstant);

    /// <summary>The °C that so many kWh of heat, spread over a slot, have added by its end.</summary>
    public double Warming(double heat) => (1 - Retention) * heat / (HeatLoss * SlotHours);

    /// <summary>One slot of a device that heats it.</summary>
    /// <param name="power">The most electric kW.</param>
    /// <param name="cop">The heat from each unit of electricity.</param>
    /// <param name="ambient">The temperature around it.</param>
    /// <param name="band">The temperatures allowed at the end of the slot.</param>
    /// <param name="drawn">The kWh of heat that are taken out.</param>
    public StoreSlot Heated(double power, double cop, double ambient, Kernels.Interval band, double drawn = 0) =>
        new(new(0, power * SlotHours), Warming(cop), Warming(cop), Warming(drawn) - ((1 - Retention) * ambient), band);
}
