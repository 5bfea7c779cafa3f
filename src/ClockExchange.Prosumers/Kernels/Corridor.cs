namespace ClockExchange.Prosumers.Kernels;

/// <summary>Finds the states that a store can reach in each slot and still go on from to the end.</summary>
internal static class Corridor
{
    /// <summary>Limits that pin the state exactly must not fail on the last digit, so they may be missed by this share.</summary>
    private const double Rounding = 1e-9;

    /// <summary>The size of state that this share is taken of where all states are near 0.</summary>
    private const double LeastSize = 1e-3;

    /// <param name="initial">The state before the first slot.</param>
    /// <param name="floor">The least state at the end of each slot.</param>
    /// <param name="ceiling">The greatest state at the end of each slot.</param>
    /// <param name="changes">How far the state can move in each slot.</param>
    /// <exception cref="NoScheduleException">No path keeps the limits.</exception>
    public static Interval[] Find(double initial, double[] floor, double[] ceiling, Interval[] changes)
    {
        var corridor = new Interval[changes.Length];
        if (Fill(initial, floor, ceiling, changes, corridor) is not { } h)
        {
            return corridor;
        }

        var reach = corridor[h];
        if (floor[h] > ceiling[h])
        {
            throw new NoScheduleException(
                Invariant($"in slot {h + 1} the least state, {floor[h]:G6}, is above the greatest, {ceiling[h]:G6}"),
                overflows: false);
        }

        throw reach.High < floor[h]
            ? new NoScheduleException(
                Invariant($"the state must be at least {floor[h]:G6} in slot {h + 1}, but can reach only {reach.High:G6}"),
                overflows: false)
            : new NoScheduleException(
                Invariant($"the state must be at most {ceiling[h]:G6} in slot {h + 1}, but can fall only to {reach.Low:G6}"),
                overflows: true);
    }

    /// <summary>The same, but null if no path keeps the limits.</summary>
    public static Interval[]? TryFind(double initial, double[] floor, double[] ceiling, Interval[] changes)
    {
        var corridor = new Interval[changes.Length];
        return Fill(initial, floor, ceiling, changes, corridor) is null ? corridor : null;
    }

    /// <returns>The first slot whose limits are out of reach, if there is one. The corridor then holds that reach.</returns>
    private static int? Fill(double initial, double[] floor, double[] ceiling, Interval[] changes, Interval[] corridor)
    {
        var states = new Interval(initial, initial);
        for (var h = 0; h < changes.Length; h++)
        {
            var reach = new Interval(states.Low + changes[h].Low, states.High + changes[h].High);
            var slack = Rounding * (Math.Abs(reach.Low) + Math.Abs(reach.High) + Math.Abs(states.High) + LeastSize);
            if (floor[h] > ceiling[h] + slack || reach.High < floor[h] - slack || reach.Low > ceiling[h] + slack)
            {
                corridor[h] = reach;
                return h;
            }

            states = reach.Within(Math.Min(floor[h], ceiling[h]), ceiling[h]);
            corridor[h] = states;
        }

        for (var h = changes.Length - 1; h > 0; h--)
        {
            corridor[h - 1] = corridor[h - 1].Within(corridor[h].Low - changes[h].High, corridor[h].High - changes[h].Low);
        }

        return null;
    }
}
