namespace ClockExchange.Prosumers.Kernels;

/// <summary>Finds the states that a store can reach in each slot and still go on from to the end.</summary>
internal static class Corridor
{
    /// <param name="initial">The state before the first slot.</param>
    /// <param name="floor">The least state at the end of each slot.</param>
    /// <param name="ceiling">The greatest state at the end of each slot.</param>
    /// <param name="changes">How far the state can move in each slot.</param>
    /// <exception cref="NoScheduleException">No path keeps the limits.</exception>
    public static Interval[] Find(double initial, double[] floor, double[] ceiling, Interval[] changes)
    {
        var corridor = new Interval[changes.Length];
        var states = new Interval(initial, initial);
        for (var h = 0; h < changes.Length; h++)
        {
            var reach = new Interval(states.Low + changes[h].Low, states.High + changes[h].High);

            // Limits that pin the state exactly must not fail on the last digit.
            var slack = 1e-9 * (Math.Abs(reach.Low) + Math.Abs(reach.High) + Math.Abs(states.High) + 1e-3);
            if (floor[h] > ceiling[h] + slack)
            {
                throw new NoScheduleException(
                    Invariant($"in slot {h + 1} the least state, {floor[h]:G6}, is above the greatest, {ceiling[h]:G6}"),
                    overflows: false);
            }

            if (reach.High < floor[h] - slack)
            {
                throw new NoScheduleException(
                    Invariant($"the state must be at least {floor[h]:G6} in slot {h + 1}, but can reach only {reach.High:G6}"),
                    overflows: false);
            }

            if (reach.Low > ceiling[h] + slack)
            {
                throw new NoScheduleException(
                    Invariant($"the state must be at most {ceiling[h]:G6} in slot {h + 1}, but can fall only to {reach.Low:G6}"),
                    overflows: true);
            }

            corridor[h] = states = reach.Within(Math.Min(floor[h], ceiling[h]), ceiling[h]);
        }

        for (var h = changes.Length - 1; h > 0; h--)
        {
            corridor[h - 1] = corridor[h - 1].Within(corridor[h].Low - changes[h].High, corridor[h].High - changes[h].Low);
        }

        return corridor;
    }
}
