using ClockExchange.Prosumers.Kernels;

namespace ClockExchange.Prosumers.Homes;

/// <summary>
/// What the flow through the meter costs in one slot. Answers, plans alone and schedules differ only in these terms.
/// </summary>
/// <param name="Pivot">The flow that costs nothing more: 0, or the volume already awarded.</param>
/// <param name="Above">The price of each kWh above it.</param>
/// <param name="Below">What each kWh below it earns.</param>
/// <param name="Range">The flows allowed.</param>
internal readonly record struct MeterTerms(double Pivot, double Above, double Below, Interval Range)
{
    public double Cost(double meter) => (meter - Pivot) * (meter > Pivot ? Above : Below);

    /// <summary>The flows within the range that curtailing can reach from the flow with all generation used.</summary>
    public Interval Reach(double uncurtailed, double generation) =>
        new Interval(uncurtailed, uncurtailed + generation).Within(Range.Low, Range.High);

    /// <summary>The cheapest flow that curtailing can reach, and of those the one that curtails least.</summary>
    public double Best(double uncurtailed, double generation)
    {
        var reach = Reach(uncurtailed, generation);
        if (Above >= 0 && Below >= 0)
        {
            return reach.Low;
        }

        var best = Cost(reach.Clamp(Pivot)) < Cost(reach.Low) ? reach.Clamp(Pivot) : reach.Low;
        return Cost(reach.High) < Cost(best) ? reach.High : best;
    }
}
