using ClockExchange.Prosumers.Kernels;
using ClockExchange.Solvers;

namespace ClockExchange.Prosumers.Paper;

/// <summary>
/// The EV of the paper's first example. Its product kinds are energy and flexibility. It sells only as much flexibility as
/// its battery could follow if all that it has sold so far were activated in the same direction.
/// </summary>
public sealed class FlexibleEv : IDevice
{
    private readonly FlexibleEvTerms terms;

    /// <exception cref="NoScheduleException">The pinned volumes do not fit the battery.</exception>
    public FlexibleEv(FlexibleEvTerms terms)
    {
        this.terms = terms;
        var floor = new double[Slots];
        var ceiling = new double[Slots];
        var reserved = 0.0;
        for (var h = 0; h < Slots; h++)
        {
            reserved -= terms.SlotHours * (terms.PinnedFlexibility?[h] ?? 0);
            (floor[h], ceiling[h]) = (reserved, terms.Capacity - reserved);
        }

        var changes = terms.PinnedEnergy?.Select(volume => new Interval(volume, volume))
            ?? Enumerable.Repeat(new Interval(-terms.Capacity, terms.Capacity), Slots);
        var corridor = Corridor.Find(terms.Initial, floor, ceiling, [.. changes]);
        var least = new double[Index.Count];
        var most = new double[Index.Count];
        var headroom = terms.Capacity / 2;
        for (var h = Slots - 1; h >= 0; h--)
        {
            var before = h == 0 ? new(terms.Initial, terms.Initial) : corridor[h - 1];
            headroom = Math.Max(0, Math.Min(headroom, Math.Min(corridor[h].High, terms.Capacity - corridor[h].Low)));
            least[Index.Energy(h)] = terms.PinnedEnergy?[h] ?? (corridor[h].Low - before.High);
            most[Index.Energy(h)] = terms.PinnedEnergy?[h] ?? (corridor[h].High - before.Low);
            least[FlexibilityAt(h)] = terms.PinnedFlexibility?[h] ?? (0 - (headroom / terms.SlotHours));
            most[FlexibilityAt(h)] = terms.PinnedFlexibility?[h] ?? 0;
        }

        Limits = new(least, most);
    }

    public VolumeLimits Limits { get; }

    public bool IsConvex => !Enumerable.Range(0, Slots).Any(RoundTripPays);

    internal ProductIndex Index => new(kinds: 2, Slots);

    private int Slots => terms.Target.Length;

    internal int FlexibilityAt(int slot) => Index.Position(1, slot);

    public void Answer(ReadOnlySpan<double> prices, Span<double> package) =>
        FlexibleEvSearch.Answer(this, terms, prices.ToArray()).CopyTo(package);

    public double Value(ReadOnlySpan<double> package)
    {
        var (state, value) = (terms.Initial, 0.0);
        for (var h = 0; h < Slots; h++)
        {
            var energy = package[Index.Energy(h)];
            state += energy;
            value += (energy > 0 ? Charging(h) : Discharging(h)).Value(energy) + Flexibility(h).Value(package[FlexibilityAt(h)])
                - (terms.Discomfort[h] * (state - terms.Target[h]) * (state - terms.Target[h]));
        }

        return value;
    }

    public Linear[] AddTo(Model model)
    {
        var package = new Linear[Index.Count];
        (Linear State, Linear Reserved) before = (terms.Initial, 0);
        for (var h = 0; h < Slots; h++)
        {
            var (charge, discharge, flexibility) =
                (Charging(h).AddTo(model), Discharging(h).AddTo(model), Flexibility(h).AddTo(model));
            if (RoundTripPays(h))
            {
                var charging = model.Binary();
                model.AtMost(charge, Limits.Most[h] * charging);
                model.AtMost(Limits.Least[h] * (1 - charging), discharge);
            }

            var (state, reserved) = (model.Continuous(0, terms.Capacity), model.Continuous(0, terms.Capacity / 2));
            model.Equal(state, before.State + charge + discharge);
            model.Equal(reserved, before.Reserved - (terms.SlotHours * flexibility));
            model.AtMost(reserved, state);
            model.AtMost(state + reserved, terms.Capacity);
            model.Penalise(state, terms.Discomfort[h], terms.Target[h]);
            package[Index.Energy(h)] = charge + discharge;
            package[FlexibilityAt(h)] = flexibility;
            before = (state, reserved);
        }

        return package;
    }

    /// <summary>Whether buying and selling at once would add value, which makes the value not concave.</summary>
    private bool RoundTripPays(int h) =>
        terms.ChargeWorth[h] > terms.DischargeCost[h] && Limits.Least[h] < 0 && Limits.Most[h] > 0;

    private Curve Charging(int h) =>
        new(Math.Max(0, Limits.Least[h]), Math.Max(0, Limits.Most[h]), terms.ChargeWorth[h], terms.Curvature[h]);

    private Curve Discharging(int h) =>
        new(Math.Min(0, Limits.Least[h]), Math.Min(0, Limits.Most[h]), terms.DischargeCost[h], terms.Curvature[h]);

    private Curve Flexibility(int h) => new(
        Limits.Least[FlexibilityAt(h)], Limits.Most[FlexibilityAt(h)], terms.FlexibilityCost[h], terms.FlexibilityCurvature[h]);
}
