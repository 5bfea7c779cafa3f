using ClockExchange.Prosumers.Kernels;

namespace ClockExchange.Prosumers.Homes;

/// <summary>The states that a store can be in, slot after slot. They are one range, unless it has a least charge.</summary>
internal sealed class ReachableStates(double initial)
{
    /// <summary>Apart from each other, and in rising order.</summary>
    private readonly List<Interval> ranges = [new(initial, initial)];

    public double Highest => ranges[^1].High;

    public void Step(double retention, in StoreSlot slot)
    {
        var hasGap = slot.LeastCharge > 0 && slot.Flows.High > 0;
        var count = ranges.Count;
        for (var r = 0; r < count; r++)
        {
            var kept = new Interval(retention * ranges[r].Low, retention * ranges[r].High);
            ranges[r] = new(kept.Low + slot.Change(slot.Flows.Low), kept.High + slot.Change(hasGap ? 0 : slot.Flows.High));
            if (hasGap)
            {
                ranges.Add(new(kept.Low + slot.Change(slot.LeastCharge), kept.High + slot.Change(slot.Flows.High)));
            }
        }

        if (ranges.Count > 1)
        {
            Merge();
        }
    }

    /// <summary>Drops the states outside these limits. If that would leave none, the limits are moved to leave one.</summary>
    /// <returns>The limits that hold.</returns>
    public Interval KeepTo(Interval limits)
    {
        // Of states on both sides of the limits the higher is taken: a car had better be too full than too empty.
        var first = 0;
        while (first < ranges.Count - 1 && ranges[first].High < limits.Low - Rounding.Volume)
        {
            first++;
        }

        ranges.RemoveRange(0, first);
        while (ranges.Count > 1 && ranges[^1].Low > limits.High + Rounding.Volume)
        {
            ranges.RemoveAt(ranges.Count - 1);
        }

        var held = new Interval(Math.Min(limits.Low, Highest), Math.Max(limits.High, ranges[0].Low));
        for (var r = 0; r < ranges.Count; r++)
        {
            ranges[r] = ranges[r].Within(limits.Low, limits.High);
        }

        // Past a gap, the slots that follow must start from the one state that is left.
        return first > 0 && held.High > limits.High ? ranges[0] : held;
    }

    private void Merge()
    {
        ranges.Sort((one, other) => one.Low.CompareTo(other.Low));
        var last = 0;
        for (var r = 1; r < ranges.Count; r++)
        {
            if (ranges[r].Low <= ranges[last].High + Rounding.Flow)
            {
                ranges[last] = ranges[last] with { High = Math.Max(ranges[last].High, ranges[r].High) };
            }
            else
            {
                ranges[++last] = ranges[r];
            }
        }

        ranges.RemoveRange(last + 1, ranges.Count - last - 1);
    }
}
