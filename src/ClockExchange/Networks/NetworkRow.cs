using ClockExchange.Auto;

namespace ClockExchange.Networks;

/// <summary>
/// One limit in one slot, as a row of the match: Σ weight × meter ≤ bound. The largest weight is ±1, so the row is in kWh, and
/// its price is what a kWh costs the member who matters most.
/// </summary>
/// <param name="Slot">The slot.</param>
/// <param name="Limit">The network's number for the limit.</param>
/// <param name="Weights">One for each member.</param>
/// <param name="Bound">In kWh.</param>
/// <param name="ExcessPerUnit">The excess of the limit that one kWh beyond the bound makes.</param>
internal sealed record NetworkRow(int Slot, int Limit, double[] Weights, double Bound, double ExcessPerUnit)
{
    /// <summary>With less slope than this, a gigawatt-hour would not mend the limit: it is out of the members' reach.</summary>
    private const double LeastSlope = 1e-9;

    /// <summary>The cosine between the weights of two rows above which the tighter one stands in for the other.</summary>
    private const double Alike = 0.9;

    public double Price { get; init; }

    /// <summary>How far its price may move in a round; null until it has been in a round's match.</summary>
    public TrustRegion? Region { get; init; }

    /// <summary>The row that touches a limit at these meters, or null if no member can move it.</summary>
    public static NetworkRow? Touching(int slot, LimitTangent tangent, double[] meters)
    {
        var steepest = tangent.Slopes.Max(Math.Abs);
        if (steepest < LeastSlope)
        {
            return null;
        }

        double[] weights = [.. tangent.Slopes.Select(slope => slope / steepest)];
        return new(slot, tangent.Limit, weights, Vectors.Dot(weights, meters) - (tangent.Excess / steepest), steepest);
    }

    public bool IsLike(NetworkRow other) => Vectors.Dot(Weights, other.Weights)
        > Alike * Math.Sqrt(Vectors.Dot(Weights, Weights) * Vectors.Dot(other.Weights, other.Weights));

    /// <summary>The kWh beyond the bound; negative where there is room.</summary>
    public double Overshoot(double[] meters) => Vectors.Dot(Weights, meters) - Bound;
}
