namespace ClockExchange.Prosumers.Kernels;

/// <summary>
/// The state kernel's short cut for concave rewards without discomfort. The value to come is then a list of stretches in falling
/// order of slope, and each part of a reward pays up to one state, which is all that the forward pass needs.
/// </summary>
internal sealed class ConcavePath
{
    /// <summary>Slopes are quotients of rounded differences, so those within this share of each other are equal.</summary>
    private const double SameSlope = 1e-11;

    /// <summary>For each knot, the next states at which moving on from it stops paying, and starts to lose.</summary>
    private Interval[] stops = [];
    private Stretch[] stretches = [];
    private int first;
    private int end;

    public static bool Applies(ReadOnlySpan<Stage> stages, ReadOnlySpan<Knot> knots, double rounding)
    {
        foreach (ref readonly var stage in stages)
        {
            // The forward pass stops at the first part that does not pay, however short, and so misses all steeper ones after it.
            var least = double.PositiveInfinity;
            for (var k = stage.FirstKnot; k + 1 < stage.EndKnot; k++)
            {
                least = double.MinNative(least, knots[k].Slope);
                if ((knots[k].Slope - least) * (knots[k + 1].Change - knots[k].Change) > rounding)
                {
                    return false;
                }
            }

            if (stage.Discomfort > 0)
            {
                return false;
            }
        }

        return true;
    }

    public void Solve(double initial, ReadOnlySpan<Stage> stages, ReadOnlySpan<Knot> knots, double rounding, Span<double> changes)
    {
        if (stops.Length < knots.Length)
        {
            stops = new Interval[2 * knots.Length];
            stretches = new Stretch[(2 * knots.Length) + 1];
        }

        first = 0;
        end = 1;
        stretches[0] = new(stages[^1].States.High - stages[^1].States.Low, 0);
        for (var h = stages.Length - 1; h >= 0; h--)
        {
            StepBack(stages[h], knots, h > 0 ? stages[h - 1].States : new(initial, initial));
        }

        var state = initial;
        for (var h = 0; h < stages.Length; h++)
        {
            var k = stages[h].FirstKnot;
            var last = stages[h].EndKnot - 1;
            var change = knots[k].Change;
            for (; k < last && change == knots[k].Change; k++)
            {
                // Of equally good changes the smallest wins, so that a store does not cycle for nothing.
                change = new Interval(knots[k].Change, knots[k + 1].Change).Snap(stops[k].Clamp(state) - state, rounding);
            }

            changes[h] = change;
            state += change;
        }
    }

    private void StepBack(in Stage stage, ReadOnlySpan<Knot> knots, Interval before)
    {
        for (var k = stage.FirstKnot; k + 1 < stage.EndKnot; k++)
        {
            stops[k] = Stops(stage.States.Low, -knots[k].Slope);
        }

        for (var k = stage.FirstKnot; k + 1 < stage.EndKnot; k++)
        {
            Insert(new(knots[k + 1].Change - knots[k].Change, -knots[k].Slope));
        }

        var cut = before.Low - (stage.States.Low - knots[stage.EndKnot - 1].Change);
        for (; first < end - 1 && stretches[first].Length <= cut; first++)
        {
            cut -= stretches[first].Length;
        }

        stretches[first].Length = Math.Max(0, stretches[first].Length - cut);
        cut = stage.States.High - knots[stage.FirstKnot].Change - before.High;
        for (; end > first + 1 && stretches[end - 1].Length <= cut; end--)
        {
            cut -= stretches[end - 1].Length;
        }

        stretches[end - 1].Length = Math.Max(0, stretches[end - 1].Length - cut);
    }

    private Interval Stops(double lowest, double slope)
    {
        var i = first;
        var state = lowest;
        var tie = SameSlope * Math.Abs(slope);
        for (; i < end && stretches[i].Slope > slope + tie; i++)
        {
            state += stretches[i].Length;
        }

        var low = state;
        for (; i < end && stretches[i].Slope >= slope - tie; i++)
        {
            state += stretches[i].Length;
        }

        return new(low, state);
    }

    private void Insert(Stretch stretch)
    {
        var i = end++;
        for (; i > first && stretches[i - 1].Slope < stretch.Slope; i--)
        {
            stretches[i] = stretches[i - 1];
        }

        stretches[i] = stretch;
    }

    private record struct Stretch(double Length, double Slope);
}
