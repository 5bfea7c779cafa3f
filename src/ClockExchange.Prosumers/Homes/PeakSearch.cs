namespace ClockExchange.Prosumers.Homes;

/// <summary>
/// Plans a household with a peak charge by searching for the peak. Given a level, each slot pays the charge on its own import
/// beyond it. That overstates the real charge, except at the right level, and the cost is convex in the level.
/// </summary>
internal sealed class PeakSearch(Installation installation, MeterTerms[] meter)
{
    /// <summary>The step in kWh over which a slope is measured: well above rounding, and well below any real corner.</summary>
    private const double Step = 1e-6;

    /// <summary>Each trial about halves the range of levels, so this many leave only rounding.</summary>
    private const int MostTrials = 40;

    private readonly PeakCharge peak = installation.Peaks[0];
    private readonly Installation uncharged = installation with { Peaks = [] };
    private Dispatch? best;

    /// <summary>Whether there is one charge, and the household has no choice of either one thing or another.</summary>
    public static bool Applies(Installation installation, MeterTerms[] meter)
    {
        var lossy = Array.Exists(installation.Stores, store => store.IsLossy);
        bool WasteMayPay(MeterTerms slot) => lossy && (slot.LeastPrice < 0 || double.IsFinite(slot.Range.Low));
        return installation is { Peaks.Length: 1, StartChoices: 1 }
            && !Array.Exists(installation.Stores, store => store.HasSwitches)
            && !Array.Exists(meter, slot => slot.IsConcave || WasteMayPay(slot));
    }

    /// <returns>Null if the meter's ranges cannot be kept.</returns>
    public static Dispatch? Plan(Installation installation, MeterTerms[] meter) => new PeakSearch(installation, meter).Search();

    /// <summary>The terms with a charge in each slot for passing the peak that a dispatch has in that period.</summary>
    public static MeterTerms[] HeldTo(Installation installation, MeterTerms[] meter, Dispatch dispatch) =>
        installation.Peaks.Aggregate(meter, (terms, peak) => HeldTo(terms, peak, peak.Highest(dispatch.Meter)));

    public static MeterTerms[] HeldTo(MeterTerms[] meter, PeakCharge peak, double level)
    {
        MeterTerms[] held = [.. meter];
        foreach (ref var slot in held.AsSpan(peak.Slots))
        {
            slot = slot with { Peak = new(level, peak.Price) };
        }

        return held;
    }

    /// <summary>A dispatch that was held to a level, with the real charge in place of the one in each slot.</summary>
    public static Dispatch Charged(Dispatch held, PeakCharge peak, double level)
    {
        var energy = held.Cost;
        foreach (var flow in held.Meter.AsSpan(peak.Slots))
        {
            energy -= peak.Price * Math.Max(0, flow - level);
        }

        return held with { Cost = energy + peak.Cost(held.Meter) };
    }

    /// <summary>A dispatch at other prices. Curtailing for a negative one must not raise its peak.</summary>
    public static Dispatch? Repriced(Installation installation, MeterTerms[] meter, Dispatch known) =>
        Dispatch.Of(installation, HeldTo(installation, meter, known), known.Flows, known.Starts);

    private Dispatch? Search()
    {
        if (ChargingPeak.Find(installation, meter) is { } bestLevel)
        {
            return Planner.Plan(uncharged, HeldTo(meter, peak, bestLevel)) is { } held ? Charged(held, peak, bestLevel) : null;
        }

        if (Planner.Plan(uncharged, meter) is not { } free)
        {
            return null;
        }

        // Above the peak of the plan that ignores the charge, a higher level only costs its price.
        var top = peak.Highest(free.Meter);
        best = free with { Cost = free.Cost + peak.Cost(free.Meter) };
        if (top <= peak.Reached + Step)
        {
            return best;
        }

        var right = new Tangent(top, best.Cost, peak.Price);
        var left = TangentAt(peak.Reached, CostAt(peak.Reached));
        var bound = left.Cost;
        for (var trial = 0; trial < MostTrials && left.Slope < 0; trial++)
        {
            var level = Math.Clamp(left.Meets(right), left.Level, right.Level);
            bound = left.At(level);
            var cost = CostAt(level);
            if (Rounding.Gap(best.Cost, bound) == 0)
            {
                break;
            }

            var tangent = TangentAt(level, cost);
            if (tangent.Slope < 0)
            {
                left = tangent;
            }
            else
            {
                right = tangent;
            }
        }

        return best.Above(bound);
    }

    private Tangent TangentAt(double level, double cost) => new(level, cost, (CostAt(level + Step) - cost) / Step);

    private double CostAt(double level)
    {
        var dispatch = Planner.Plan(uncharged, HeldTo(meter, peak, level), best)!;
        best = Dispatch.Cheaper(best, Charged(dispatch, peak, level));
        return dispatch.Cost + (peak.Price * (level - peak.Reached));
    }

    private readonly record struct Tangent(double Level, double Cost, double Slope)
    {
        public double At(double level) => Cost + (Slope * (level - Level));

        public double Meets(Tangent other) => Level + ((other.At(Level) - Cost) / (Slope - other.Slope));
    }
}
