namespace ClockExchange.Prosumers.Homes;

/// <summary>A household's devices with limits that they can keep together, and their best dispatch without the market.</summary>
internal sealed record FittedHome(Installation Installation, Dispatch Alone)
{
    /// <summary>Softens each store's limits, and rations the connection if that is not enough.</summary>
    /// <param name="bare">The installation, still without stores.</param>
    /// <param name="wanted">The stores with the limits that their owner asked for.</param>
    /// <param name="plan">Plans an installation at the supplier's prices.</param>
    /// <returns>Null if even the load and the appliances do not fit.</returns>
    public static FittedHome? Of(Installation bare, StoreTerms[] wanted, Func<Installation, Dispatch?> plan)
    {
        FittedHome? Try(IEnumerable<StoreTerms> stores)
        {
            var installation = bare.With(stores);
            return plan(installation) is { } alone ? new(installation, alone) : null;
        }

        return Try(wanted.Select(store => store.Soften())) ?? Try(Rationing.Soften(bare, wanted));
    }

    public static StoreTerms[] Wanted(Installation bare, double slotHours) =>
        [.. bare.Parts.Stateful.Select(device => device.Terms(bare.Slots, slotHours))];

    /// <summary>Says why an installation does not fit.</summary>
    public static NoScheduleException Overload(Installation bare, double slotHours)
    {
        var slots = Enumerable.Range(0, bare.Slots);
        double Surplus(int h) => -bare.Net[h] - bare.Generation[h];
        var fullest = slots.MaxBy(h => Surplus(h) + bare.Connection[h].Low);
        if (Surplus(fullest) > -bare.Connection[fullest].Low)
        {
            return new(
                Invariant($"in slot {fullest + 1} solar that cannot be curtailed leaves {Surplus(fullest) / slotHours:G4} kW, ")
                    + Invariant($"and the connection allows {0 - (bare.Connection[fullest].Low / slotHours):G4} kW"),
                overflows: false);
        }

        var worst = slots.MaxBy(h => bare.Net[h] - bare.Connection[h].High);
        var cause = bare.Net[worst] > bare.Connection[worst].High
            ? Invariant($"in slot {worst + 1} the load takes {bare.Net[worst] / slotHours:G4} kW")
            : "the load and the appliances take too much power";
        return new(Invariant($"{cause}, and the connection allows {bare.Connection[worst].High / slotHours:G4} kW"), overflows: true);
    }

    /// <summary>What the devices were asked for and cannot do. Each text starts with the device's name.</summary>
    public IEnumerable<string> Explain(StoreTerms[] wanted)
    {
        static double Beyond(double distance) => distance > Rounding.Solver ? distance : 0;
        foreach (var (s, device) in Installation.Parts.Stateful.Index())
        {
            var limits = wanted[s].Slots.Zip(Installation.Stores[s].Slots, (asked, kept) => (Asked: asked.States, Kept: kept.States));
            double[] shortfalls = [.. limits.Select(slot => Beyond(slot.Asked.Low - slot.Kept.Low))];
            double[] excesses = [.. limits.Select(slot => Beyond(slot.Kept.High - slot.Asked.High))];
            foreach (var text in device.Explain(shortfalls, excesses))
            {
                yield return $"{device.Name} {text}";
            }
        }
    }
}
