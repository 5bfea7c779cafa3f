namespace ClockExchange.Prosumers.Homes;

/// <summary>A home battery, whose state is its charge in kWh.</summary>
/// <param name="Name">Its name in schedules and warnings.</param>
/// <param name="Capacity">The greatest charge.</param>
/// <param name="Power">The kW at the meter, both ways.</param>
/// <param name="Efficiency">The share kept on charging, and again on discharging.</param>
/// <param name="Initial">The charge before the first slot.</param>
/// <param name="Final">The least charge after the last slot.</param>
/// <param name="Floor">The least charge at any time. A battery that starts below it recovers as fast as it can.</param>
public sealed record Battery(
    string Name, double Capacity, double Power, double Efficiency, double Initial, double Final,
    double Floor = 0) : StatefulDevice(Name)
{
    public override bool ServesItsHome => true;

    public override StoreTerms Terms(int slots, double slotHours) => new(
        Initial,
        [
            .. Enumerable.Range(0, slots).Select(h => new StoreSlot(
                new(-Power * slotHours, Power * slotHours),
                Efficiency,
                1 / Efficiency,
                Drain: 0,
                new(h == slots - 1 ? Math.Max(Floor, Final) : Floor, Capacity))),
        ]);

    public override IEnumerable<string> Explain(double[] shortfalls)
    {
        if (Initial < Floor - 1e-6)
        {
            yield return Invariant(
                $"starts at {Initial:0.###} kWh, below its floor of {Floor:0.###} kWh, and charges until it recovers");
        }

        if (shortfalls[^1] > 0)
        {
            yield return Invariant(
                $"ends {shortfalls[^1]:0.###} kWh short of its final charge of {Math.Max(Floor, Final):0.###} kWh");
        }
    }
}
