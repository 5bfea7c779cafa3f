using ClockExchange.Solvers;

namespace ClockExchange.Tests.Prosumers.Homes.Physics;

/// <summary>A body whose temperature follows capacity × dT/dt = heat − loss × (T − ambient).</summary>
/// <param name="Capacity">In kWh per °C.</param>
/// <param name="Loss">In kW per °C.</param>
internal readonly record struct Warmth(double Capacity, double Loss)
{
    private const int Steps = 400;

    /// <summary>The temperature after so many hours with this heat in kW, by small steps through the equation.</summary>
    public double After(double temperature, double heat, double ambient, double hours)
    {
        var step = hours / Steps;
        for (var k = 0; k < Steps; k++)
        {
            var halfway = temperature + (step / 2 * (heat - (Loss * (temperature - ambient))) / Capacity);
            temperature += step * (heat - (Loss * (halfway - ambient))) / Capacity;
        }

        return temperature;
    }

    /// <summary>The same for a model. The equation is linear, so three runs give its weights.</summary>
    public Linear After(Linear temperature, Linear heat, double ambient, double hours) =>
        (After(1.0, 0.0, 0, hours) * temperature) + (After(0.0, 1.0, 0, hours) * heat) + After(0.0, 0.0, ambient, hours);
}
