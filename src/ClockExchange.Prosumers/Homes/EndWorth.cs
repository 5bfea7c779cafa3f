using ClockExchange.Prosumers.Kernels;

namespace ClockExchange.Prosumers.Homes;

/// <summary>What a store's state at the end of the day is worth to the days ahead: concave, and linear between corners.</summary>
/// <param name="Corners">At least one, in rising order of state.</param>
internal sealed record EndWorth(ImmutableArray<(double State, double Worth)> Corners)
{
    /// <summary>The states from which the days ahead can be run.</summary>
    public Interval States => new(Corners[0].State, Corners[^1].State);

    /// <summary>The least concave function on or above these points, which are in rising order of state.</summary>
    public static EndWorth Above(IEnumerable<(double State, double Worth)> points)
    {
        var hull = new List<(double State, double Worth)>();
        foreach (var point in points)
        {
            if (hull.Count > 0 && point.State - hull[^1].State < Rounding.Solver)
            {
                hull[^1] = hull[^1] with { Worth = Math.Max(hull[^1].Worth, point.Worth) };
                continue;
            }

            while (hull.Count > 1 && Slope(hull[^2], hull[^1]) <= Slope(hull[^1], point) + Rounding.Proof)
            {
                hull.RemoveAt(hull.Count - 1);
            }

            hull.Add(point);
        }

        return new([.. hull]);
    }

    /// <summary>The worth of one more unit between a corner and the next.</summary>
    public double SlopeAfter(int corner) => Slope(Corners[corner], Corners[corner + 1]);

    public double At(double state)
    {
        var corner = 0;
        while (corner + 2 < Corners.Length && Corners[corner + 1].State < state)
        {
            corner++;
        }

        return Corners[corner].Worth + (Corners.Length > 1 ? SlopeAfter(corner) * (state - Corners[corner].State) : 0);
    }

    private static double Slope((double State, double Worth) from, (double State, double Worth) to) =>
        (to.Worth - from.Worth) / (to.State - from.State);
}
