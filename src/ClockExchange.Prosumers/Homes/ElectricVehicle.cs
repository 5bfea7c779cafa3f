namespace ClockExchange.Prosumers.Homes;

/// <summary>An EV. Its state is minus the kWh that it still needs in its battery, and so 0 when it is ready or away.</summary>
/// <param name="Name">Its name in schedules and warnings.</param>
/// <param name="Power">The most kW that it charges with, at the meter.</param>
/// <param name="Efficiency">The share kept on charging, and again on discharging.</param>
/// <param name="Visits">Its times at the plug, in order.</param>
/// <param name="DischargePower">The most kW that it gives back.</param>
/// <param name="Spare">The kWh that it may lend from the charge that it came with.</param>
public sealed record ElectricVehicle(
    string Name, double Power, double Efficiency, ImmutableArray<Visit> Visits, double DischargePower = 0, double Spare = 0)
    : StatefulDevice(Name)
{
    /// <summary>The least kW that it charges with, unless it is off.</summary>
    public double MinPower { get; init; }

    public override StateScale Scale { get; } = new("need", "kWh", FallsWithUse: true);

    public override Urgency Urgency => Urgency.Travel;

    /// <summary>What it needs belongs to one stay.</summary>
    public override bool KeepsStateForDays => false;

    /// <summary>None, since the cars share what the other devices leave.</summary>
    public override double PowerAtNight(double slotHours) => 0;

    public override StoreTerms Terms(int slots, double slotHours)
    {
        var terms = new StoreSlot[slots];
        Array.Fill(terms, new(default, Efficiency, 1 / Efficiency, Drain: 0, default));
        foreach (var (visit, first, last) in Spans(slots))
        {
            for (var h = first; h <= last; h++)
            {
                var hours = slotHours * Math.Max(0, Math.Min(h + 1, visit.Departure) - Math.Max(h, visit.Arrival));
                var mayLack = h < last
                    ? visit.Need + Math.Max(-visit.Need, visit.Gained + Spare)
                    : Math.Min(visit.Need, Later(visit, slots, slotHours));
                terms[h] = terms[h] with
                {
                    Flows = new(-DischargePower * hours, Power * hours),
                    LeastCharge = MinPower * hours,
                    Drain = h == first ? visit.Need : 0,
                    States = new(-mayLack, 0),
                };
            }

            if (last + 1 < slots)
            {
                terms[last + 1] = terms[last + 1] with { Forgets = true };
            }
        }

        return new(0, terms);
    }

    public override IEnumerable<string> Explain(double[] shortfalls, double[] excesses)
    {
        foreach (var (visit, _, last) in Spans(shortfalls.Length))
        {
            var wish = Invariant($"wants {visit.Need:0.###} kWh");
            if (shortfalls[last] is > 0 and var shortfall)
            {
                yield return Invariant($"{wish}, but can get only {visit.Need - shortfall:0.###} kWh before it leaves: ")
                    + Invariant($"a shortfall of {shortfall:0.###} kWh");
            }
            else if (excesses[last] is > 0 and var excess)
            {
                yield return Invariant($"{wish}, but gets {excess:0.###} kWh more, since it charges for whole slots at ")
                    + Invariant($"{MinPower:0.###} kW or more");
            }
        }
    }

    /// <summary>What it can still charge on the next day.</summary>
    private double Later(Visit visit, int slots, double slotHours) =>
        Math.Max(0, visit.Departure - slots) * slotHours * Power * Efficiency;

    /// <summary>
    /// The slots of each visit. Where it leaves and comes back within one slot, that slot goes to the earlier visit.
    /// </summary>
    private IEnumerable<(Visit Visit, int First, int Last)> Spans(int slots)
    {
        var free = 0;
        foreach (var visit in Visits)
        {
            var first = Math.Max(free, (int)Math.Floor(visit.Arrival));
            if (first < slots)
            {
                free = Math.Clamp((int)Math.Ceiling(visit.Departure), first + 1, slots);
                yield return (visit, first, free - 1);
            }
        }
    }
}

/// <summary>A time at the plug, counted in slots from the start of the day, fractions included.</summary>
/// <param name="Arrival">0 if the EV was plugged in before the day began.</param>
/// <param name="Departure">Past the number of slots if it leaves on a later day.</param>
/// <param name="Need">The kWh that its battery must gain.</param>
public readonly record struct Visit(double Arrival, double Departure, double Need)
{
    /// <summary>The kWh that it has gained on earlier days of the same stay; negative if it has lent some.</summary>
    public double Gained { get; init; }
}
