namespace ClockExchange.Prosumers.Kernels;

/// <summary>
/// The exact best path of one state through time, by dynamic programming. Each slot pays a piecewise-linear reward for the
/// change of state, concave or not, less a quadratic discomfort. The value still to come is then piecewise quadratic.
/// </summary>
internal sealed class StateKernel
{
    /// <summary>The share of the largest state, or value, that a few hundred sums can lose.</summary>
    private const double Rounding = 1e-13;

    /// <summary>A corridor within this many roundings is a single state.</summary>
    private const double SingleState = 100;

    [ThreadStatic]
    private static StateKernel? ofThisThread;

    private readonly Buffer<Stage> slots = new();
    private readonly Buffer<Knot> knots = new();

    /// <summary>For every slot, the value to come as a function of the state at its end, its own discomfort included.</summary>
    private readonly Buffer<Piece> values = new();
    private readonly Buffer<Piece> candidate = new();
    private readonly Envelope envelope = new();
    private readonly ConcavePath concave = new();
    private readonly GappedPath gapped = new();
    private double initial;
    private bool partEnded;
    private bool hasGaps;
    private Tolerances tolerances;

    /// <summary>The number of slots added.</summary>
    public int Slots => slots.Count;

    /// <summary>Starts a problem in this thread's workspace, which the next call reuses.</summary>
    public static StateKernel Begin(double initial)
    {
        var kernel = ofThisThread ??= new();
        kernel.slots.Count = 0;
        kernel.knots.Count = 0;
        kernel.values.Count = 0;
        kernel.initial = initial;
        kernel.partEnded = false;
        kernel.hasGaps = false;
        return kernel;
    }

    /// <summary>Adds a slot that ends within <paramref name="states"/>, its part of the <see cref="Corridor"/>.</summary>
    public void AddSlot(Interval states, double discomfort, double target) =>
        slots.Add(
            new() { States = states, Discomfort = discomfort, Target = target, FirstKnot = knots.Count, EndKnot = knots.Count });

    /// <summary>Adds a corner of the last slot's reward, in rising order of change. The outer ones bound the change.</summary>
    public void AddKnot(double change, double reward)
    {
        ref var slot = ref slots[slots.Count - 1];
        if (slot.EndKnot > slot.FirstKnot)
        {
            ref var last = ref knots[knots.Count - 1];
            if (partEnded && (change != last.Change || Math.Abs(reward - last.Reward) > Rounding * (1 + Math.Abs(reward))))
            {
                last.EndsPart = true;
                hasGaps = true;
            }
            else if (change <= last.Change)
            {
                partEnded = false;
                return;
            }
            else
            {
                last.Slope = (reward - last.Reward) / (change - last.Change);
            }
        }

        partEnded = false;
        knots.Add(new(change, reward, 0));
        slot.EndKnot++;
    }

    /// <summary>Lets the reward jump, or leave a gap, between the last corner and the next.</summary>
    public void EndPart() => partEnded = true;

    /// <summary>The value still to come, as a function of the state at the end of a slot. It is empty if no path goes on.</summary>
    public Piece[] ValueAfter(int slot)
    {
        tolerances = MeasureScale();
        if (hasGaps)
        {
            return [.. gapped.ValueAfter(slot, slots[0, slots.Count], knots[0, knots.Count], tolerances)];
        }

        StepBackTo(slot);
        return [.. values[slots[slot].FirstPiece, slots[slot].EndPiece]];
    }

    /// <summary>Writes the best change of state in each slot.</summary>
    /// <returns>False if gaps in the rewards leave no path.</returns>
    public bool Solve(Span<double> changes)
    {
        tolerances = MeasureScale();
        if (hasGaps)
        {
            return gapped.Solve(initial, slots[0, slots.Count], knots[0, knots.Count], tolerances, changes);
        }

        if (ConcavePath.Applies(slots[0, slots.Count], knots[0, knots.Count], tolerances.Value))
        {
            concave.Solve(initial, slots[0, slots.Count], knots[0, knots.Count], tolerances.State, changes);
            return true;
        }

        StepBackTo(0);
        var state = initial;
        for (var h = 0; h < slots.Count; h++)
        {
            changes[h] = BestChange(slots[h], state);
            state += changes[h];
        }

        return true;
    }

    private void StepBackTo(int slot)
    {
        var last = slots[slots.Count - 1].States;
        Keep(ref slots[slots.Count - 1], [new(last.Low, last.High, 0, 0, 0)]);
        for (var h = slots.Count - 1; h > slot; h--)
        {
            StepBack(slots[h], ref slots[h - 1]);
        }
    }

    private Tolerances MeasureScale()
    {
        var state = Math.Abs(initial);
        var value = 0.0;
        foreach (ref readonly var slot in slots[0, slots.Count])
        {
            var extent = double.MaxNative(Math.Abs(slot.States.Low), Math.Abs(slot.States.High));
            var distance = extent + Math.Abs(slot.Target);
            var steepest = 2 * slot.Discomfort * distance;
            foreach (ref readonly var knot in knots[slot.FirstKnot, slot.EndKnot])
            {
                steepest = double.MaxNative(steepest, Math.Abs(knot.Slope));
                state = double.MaxNative(state, Math.Abs(knot.Change));
            }

            state = double.MaxNative(state, extent);
            value += steepest * extent;
        }

        return new(Rounding * state, Rounding * value);
    }

    /// <summary>
    /// Finds the value to come before a slot: the best over each concave part of its reward and of the value after it.
    /// </summary>
    private void StepBack(in Stage slot, ref Stage before)
    {
        if (before.States.High - before.States.Low <= SingleState * tolerances.State)
        {
            // Every path passes through this one state, so its value decides nothing.
            Keep(ref before, [new(before.States.Low, before.States.High, 0, 0, 0)]);
            return;
        }

        var reward = knots[slot.FirstKnot, slot.EndKnot];
        var after = values[slot.FirstPiece, slot.EndPiece];
        envelope.Clear(tolerances);

        // The greatest change starts from the lowest state, so this order builds the envelope from the left.
        var top = reward.Length - 1;
        do
        {
            var bottom = Math.Max(0, top - 1);
            while (bottom > 0 && reward[bottom - 1].Slope >= reward[bottom].Slope)
            {
                bottom--;
            }

            for (var rest = after; !rest.IsEmpty;)
            {
                var count = ConcavePieces(rest);
                Convolve(rest[..count], reward[bottom..(top + 1)], before.States);
                envelope.Raise(candidate[0, candidate.Count]);
                rest = rest[count..];
            }

            top = bottom;
        }
        while (top > 0);

        Keep(ref before, envelope.Pieces);
    }

    /// <summary>
    /// The number of leading pieces that are concave together. Each is held against the least slope before it, since a bend
    /// between very short neighbours looks like rounding, however far the steeper slope then goes on.
    /// </summary>
    private int ConcavePieces(ReadOnlySpan<Piece> pieces)
    {
        var least = double.PositiveInfinity;
        var since = pieces[0].From;
        for (var i = 0; i < pieces.Length; i++)
        {
            ref readonly var piece = ref pieces[i];
            if (piece.Slope > least && (piece.Slope - least) * (piece.To - since) > tolerances.Value)
            {
                return i;
            }

            var slope = piece.SlopeAt(piece.To);
            if (slope <= least)
            {
                least = slope;
                since = piece.From;
            }
        }

        return pieces.Length;
    }

    /// <summary>
    /// Writes the best of reward(change) + after(state + change) as a function of the state. Both are concave, so the result is
    /// their pieces merged in falling order of slope.
    /// </summary>
    private void Convolve(ReadOnlySpan<Piece> after, ReadOnlySpan<Knot> reward, Interval states)
    {
        candidate.Count = 0;
        var k = reward.Length - 1;
        states = states with { Low = double.MaxNative(states.Low, after[0].From - reward[k].Change) };
        foreach (ref readonly var piece in after)
        {
            var from = piece.From;
            while (true)
            {
                var to = k > 0 ? piece.Peak(reward[k - 1].Slope, from, piece.To) : piece.To;
                var change = reward[k].Change;
                var gain = reward[k].Reward;
                Emit(new(from - change, to - change, piece.ValueAt(from) + gain, piece.SlopeAt(from), piece.Bend), states);
                if (to >= piece.To)
                {
                    break;
                }

                EmitArrivalAt(to, piece.ValueAt(to), reward[k], reward[--k], states);
                from = to;
            }
        }

        while (k > 0)
        {
            EmitArrivalAt(after[^1].To, after[^1].ValueAt(after[^1].To), reward[k], reward[--k], states);
        }
    }

    /// <summary>The stretch of states from which a change between two knots leads to the same next state.</summary>
    private void EmitArrivalAt(double next, double value, in Knot upper, in Knot lower, Interval states) =>
        Emit(new(next - upper.Change, next - lower.Change, value + upper.Reward, -lower.Slope, 0), states);

    /// <summary>Continues the candidate. A neighbour covers each sliver, so that no worse candidate can.</summary>
    private void Emit(in Piece piece, Interval states)
    {
        var from = candidate.Count > 0 ? candidate[candidate.Count - 1].To : states.Low;
        var to = double.MinNative(piece.To, states.High);
        if (to - from > tolerances.State)
        {
            candidate.Add(piece.On(from, to));
        }
        else if (to > from && candidate.Count > 0)
        {
            candidate[candidate.Count - 1].To = to;
        }
    }

    /// <summary>Stores a slot's value to come, less its discomfort.</summary>
    private void Keep(ref Stage slot, ReadOnlySpan<Piece> pieces)
    {
        slot.FirstPiece = values.Count;
        foreach (ref readonly var piece in pieces)
        {
            var weight = slot.Discomfort;
            var distance = piece.From - slot.Target;
            values.Add(
                new(
                    piece.From,
                    piece.To,
                    piece.Value - (weight * distance * distance),
                    piece.Slope - (2 * weight * distance),
                    piece.Bend - weight));
        }

        slot.EndPiece = values.Count;
    }

    private double BestChange(in Stage slot, double state)
    {
        var reward = knots[slot.FirstKnot, slot.EndKnot];

        // This stands where rounding leaves the corridor just out of reach.
        var best = new Interval(reward[0].Change, reward[^1].Change).Clamp(slot.States.Clamp(state) - state);
        var highest = double.NegativeInfinity;
        for (var k = 0; k + 1 < reward.Length; k++)
        {
            var changes = new Interval(reward[k].Change, reward[k + 1].Change);
            foreach (ref readonly var piece in values[slot.FirstPiece, slot.EndPiece])
            {
                var from = double.MaxNative(piece.From, state + changes.Low);
                var to = double.MinNative(piece.To, state + changes.High);
                if (from <= to)
                {
                    var next = piece.Peak(reward[k].Slope, from, to);
                    var change = changes.Snap(next - state, tolerances.State);
                    var total = piece.ValueAt(next) + reward[k].Reward + (reward[k].Slope * (change - changes.Low));

                    // Of equally good changes the smallest wins, so that a store does not cycle for nothing.
                    if (total > highest + tolerances.Value
                        || (total >= highest - tolerances.Value && Math.Abs(change) < Math.Abs(best)))
                    {
                        best = change;
                        highest = total;
                    }
                }
            }
        }

        return best;
    }
}
