using ClockExchange.Prosumers.Kernels;

namespace ClockExchange.Prosumers.Homes;

/// <summary>A heat pump in a building that is one thermal mass. Its state is the indoor temperature in °C.</summary>
/// <param name="Name">Its name in schedules and warnings.</param>
/// <param name="Power">The most electric kW.</param>
/// <param name="Cop">The heat moved by each unit of electricity, in each slot.</param>
/// <param name="HeatLoss">The kW that the building loses for each °C that it is warmer than outdoors.</param>
/// <param name="TimeConstant">The hours in which, unheated, it loses 63% of that lead; at least 2.</param>
/// <param name="Outdoor">The outdoor temperature in each slot.</param>
/// <param name="Least">The bottom of the comfort band after each slot.</param>
/// <param name="Most">The top of that band. A pump that heats does not cool, so a warm day may pass it.</param>
/// <param name="Initial">The temperature before the first slot.</param>
/// <param name="Final">The least temperature after the last slot, or the most if it cools; null for the band alone.</param>
/// <param name="Warmth">What each °C of heating or cooling for an hour is worth within the band, in money.</param>
public sealed record HeatPump(
    string Name, double Power, double[] Cop, double HeatLoss, double TimeConstant, double[] Outdoor,
    double[] Least, double[] Most, double Initial, double? Final, double Warmth = 0) : StatefulDevice(Name)
{
    /// <summary>A pump whose COP and comfort band are the same all day.</summary>
    public HeatPump(
        string name, double power, double cop, double heatLoss, double timeConstant, double[] outdoor,
        double least, double most, double initial, double final, double warmth = 0)
        : this(
            name, power, Array.ConvertAll(outdoor, _ => cop), heatLoss, timeConstant, outdoor,
            Array.ConvertAll(outdoor, _ => least), Array.ConvertAll(outdoor, _ => most), initial, final, warmth)
    {
    }

    /// <summary>Whether it cools, and does not heat.</summary>
    public bool Cools { get; init; }

    /// <inheritdoc cref="Battery.FinalSlots"/>
    public ImmutableArray<int> FinalSlots { get; init; } = [];

    public override StateScale Scale => new("temperature", "°C", FallsWithUse: Cools);

    public override Urgency Urgency => Urgency.Comfort;

    public override double PowerAtNight(double slotHours) => Power;

    /// <summary>Cooling is heating with the sign of every temperature turned.</summary>
    public override StoreTerms Terms(int slots, double slotHours)
    {
        var building = new ThermalMass(HeatLoss, TimeConstant, slotHours);
        var scale = Scale;
        var terms = new StoreSlot[slots];
        for (var h = 0; h < slots; h++)
        {
            var band = Cools ? new Interval(-Most[h], -Least[h]) : new Interval(Least[h], Most[h]);
            if (Final is { } final && (h == slots - 1 || FinalSlots.Contains(h)))
            {
                band = band with { Low = band.Clamp(scale.Convert(final)) };
            }

            terms[h] = building.Heated(Power, Cop[h], scale.Convert(Outdoor[h]), band);
        }

        return new(scale.Convert(Initial), terms)
        {
            Retention = building.Retention,
            Discomfort = Warmth * slotHours,
            Ideal = terms.Average(slot => slot.States.High),
        };
    }

    public override IEnumerable<string> Explain(double[] shortfalls, double[] excesses)
    {
        if (shortfalls.Max() is > 0 and var lack)
        {
            yield return Cools
                ? Invariant($"cannot keep the house cool enough: with all the power it can get, it is up to {lack:0.##} °C too warm")
                : Invariant($"cannot keep the house warm enough: with all the power it can get, it falls up to {lack:0.##} °C short");
        }

        if (excesses.Max() is > 0 and var excess)
        {
            yield return Cools
                ? Invariant($"does not heat, so the house ends up as much as {excess:0.##} °C below 'least'")
                : Invariant($"does not cool, so the house ends up as much as {excess:0.##} °C above 'most'");
        }
    }
}
