using ClockExchange.Prosumers.Kernels;

namespace ClockExchange.Prosumers.Homes;

/// <summary>
/// What the flow through the meter costs in one slot. Answers, plans alone and schedules differ only in these terms.
/// </summary>
/// <param name="Pivot">The flow that costs nothing more: 0, or the volume already awarded.</param>
/// <param name="Above">The price of each kWh above it.</param>
/// <param name="Below">What each kWh below it earns.</param>
/// <param name="Range">The flows allowed.</param>
/// <param name="Step">Where the market's price steps.</param>
/// <param name="Peak">Where imports begin to raise the peak.</param>
internal readonly record struct MeterTerms(
    double Pivot, double Above, double Below, Interval Range, Surcharge Step = default, Surcharge Peak = default)
{
    public bool HasSurcharge => Step.Rate != 0 || Peak.Rate != 0;

    public bool IsLinear => Above == Below && !HasSurcharge;

    /// <summary>Whether it would pay to import and export at once, which a meter cannot do.</summary>
    public bool IsConcave => Above < Below;

    /// <summary>The least that one more kWh costs at any flow.</summary>
    public double LeastPrice => Math.Min(Above, Below) + Math.Min(0, Step.Rate);

    public double Cost(double meter)
    {
        var cost = (meter - Pivot) * (meter > Pivot ? Above : Below);
        return HasSurcharge ? cost + Step.Cost(meter) + Peak.Cost(meter) : cost;
    }

    /// <summary>The price of one more kWh among flows that have no corner between them.</summary>
    public double PriceWithin(Interval flows)
    {
        var middle = (flows.Low + flows.High) / 2;
        return (middle > Pivot ? Above : Below) + Step.RateAt(middle) + Peak.RateAt(middle);
    }

    /// <summary>The terms with the price of one side of the pivot on both. A concave cost is the lesser of the two.</summary>
    public MeterTerms OneSided(bool above) => above ? this with { Below = Above } : this with { Above = Below };

    /// <summary>The cheapest of some flows, and of equally cheap ones the lowest, which curtails least.</summary>
    public double Best(Interval flows)
    {
        var best = flows.Low;
        if (LeastPrice >= 0 || flows.High <= best)
        {
            return best;
        }

        var least = Cost(best);
        foreach (var corner in (ReadOnlySpan<double>)[Pivot, Step.At, Peak.At, flows.High])
        {
            var flow = flows.Clamp(corner);
            var cost = Cost(flow);
            if (Rounding.IsLess(cost, least) || (flow < best && !Rounding.IsLess(least, cost)))
            {
                best = flow;
                least = cost;
            }
        }

        return best;
    }
}

/// <summary>A charge on each kWh beyond a flow: above it if the rate is positive, and below it if that is negative.</summary>
internal readonly record struct Surcharge(double At, double Rate)
{
    public double Cost(double meter) => double.MaxNative(0, Rate * (meter - At));

    public double RateAt(double meter) => Cost(meter) > 0 ? Rate : 0;
}
