namespace ClockExchange.Prosumers.Kernels;

/// <summary>
/// The state kernel for rewards that jump or have gaps, as that of a charger which is off or runs above a least power. The value
/// to come is then a list of straight pieces that may jump and have gaps too. It knows no discomfort.
/// </summary>
internal sealed class GappedPath
{
    /// <summary>Every slot's states are widened by this, so that a single feasible state is a piece and not a point.</summary>
    private const double Margin = 1e-9;

    /// <summary>A piece is taken to hold a state that it misses by this: more than rounding, and far less than the margin.</summary>
    private const double Miss = 1e-11;

    private static readonly Piece None = new(double.PositiveInfinity, double.PositiveInfinity, 0, 0, 0);

    private readonly Buffer<Piece> values = new();
    private readonly Buffer<Piece> rival = new();
    private Buffer<Piece> best = new();
    private Buffer<Piece> merged = new();
    private Tolerances tolerances;

    /// <summary>Finds the value to come after each slot from the last down to this one, and returns that one's.</summary>
    public ReadOnlySpan<Piece> ValueAfter(int slot, Span<Stage> stages, ReadOnlySpan<Knot> knots, Tolerances rounding)
    {
        tolerances = rounding;
        values.Count = 0;
        var last = Widened(stages[^1].States);
        Keep(ref stages[^1], [new(last.Low, last.High, 0, 0, 0)]);
        for (var h = stages.Length - 1; h > slot; h--)
        {
            StepBack(Pieces(stages[h]), knots[stages[h].FirstKnot..stages[h].EndKnot], Widened(stages[h - 1].States));
            Keep(ref stages[h - 1], best[0, best.Count]);
        }

        return Pieces(stages[slot]);
    }

    /// <returns>False if no path keeps the limits.</returns>
    public bool Solve(double initial, Span<Stage> stages, ReadOnlySpan<Knot> knots, Tolerances rounding, Span<double> changes)
    {
        ValueAfter(0, stages, knots, rounding);
        var state = initial;
        for (var h = 0; h < stages.Length; h++)
        {
            if (BestChange(Pieces(stages[h]), knots[stages[h].FirstKnot..stages[h].EndKnot], state) is not { } change)
            {
                return false;
            }

            changes[h] = change;
            state += change;
        }

        return true;
    }

    private static Interval Widened(Interval states) => new(states.Low - Margin, states.High + Margin);

    private static bool GoesOn(ReadOnlySpan<Knot> reward, int k) => k + 1 < reward.Length && !reward[k].EndsPart;

    private Span<Piece> Pieces(in Stage stage) => values[stage.FirstPiece, stage.EndPiece];

    private void Keep(ref Stage stage, ReadOnlySpan<Piece> pieces)
    {
        stage.FirstPiece = values.Count;
        foreach (ref readonly var piece in pieces)
        {
            values.Add(piece);
        }

        stage.EndPiece = values.Count;
    }

    /// <summary>The best change ends at a knot of the reward, or leads to a summit of the value after it.</summary>
    private void StepBack(ReadOnlySpan<Piece> after, ReadOnlySpan<Knot> reward, Interval states)
    {
        best.Count = 0;
        for (var k = 0; k < reward.Length; k++)
        {
            var knot = reward[k];
            rival.Count = 0;
            foreach (ref readonly var piece in after)
            {
                AddRival(new(piece.From - knot.Change, piece.To - knot.Change, piece.Value + knot.Reward, piece.Slope, 0), states);
            }

            Raise();
            if (GoesOn(reward, k))
            {
                AddArrivals(after, knot, reward[k + 1], states);
                Raise();
            }
        }
    }

    private void AddArrivals(ReadOnlySpan<Piece> after, in Knot lower, in Knot upper, Interval states)
    {
        rival.Count = 0;
        for (var i = 0; i < after.Length; i++)
        {
            var rises = after[i].Slope + lower.Slope >= 0;
            var summit = rises ? after[i].To : after[i].From;
            var value = after[i].ValueAt(summit);
            var n = rises ? i + 1 : i - 1;
            if (n >= 0 && n < after.Length && after[n].From - Miss <= summit && summit <= after[n].To + Miss)
            {
                var lead = after[n].ValueAt(summit) - value;
                var goesOn = !rises || after[n].Slope + lower.Slope >= 0;
                if (lead > tolerances.Value || (lead >= -tolerances.Value && goesOn))
                {
                    continue;
                }
            }

            AddParallel(new(summit - upper.Change, summit - lower.Change, value + upper.Reward, -lower.Slope, 0), states);
        }
    }

    /// <summary>Adds a piece that is parallel to all in the rival, and begins and ends no earlier than any.</summary>
    private void AddParallel(in Piece piece, Interval states)
    {
        while (rival.Count > 0 && rival[rival.Count - 1] is var last && last.To > piece.From)
        {
            if (last.ValueAt(last.To) >= piece.ValueAt(last.To))
            {
                AddRival(piece.On(last.To, piece.To), states);
                return;
            }

            rival.Count--;
            AddRival(last with { To = piece.From }, states);
        }

        AddRival(piece, states);
    }

    private void AddRival(in Piece piece, Interval states)
    {
        var from = double.MaxNative(piece.From, states.Low);
        var to = double.MinNative(piece.To, states.High);
        if (to > from)
        {
            rival.Add(piece.On(from, to));
        }
    }

    /// <summary>Replaces the best by the higher of it and the rival, wherever either has a value.</summary>
    private void Raise()
    {
        merged.Count = 0;
        var x = double.NegativeInfinity;
        for (int i = 0, k = 0; i < best.Count || k < rival.Count;)
        {
            ref readonly var held = ref i < best.Count ? ref best[i] : ref None;
            ref readonly var other = ref k < rival.Count ? ref rival[k] : ref None;
            x = double.MaxNative(x, double.MinNative(held.From, other.From));
            var to = double.MinNative(held.From <= x ? held.To : held.From, other.From <= x ? other.To : other.From);
            if (held.From <= x && other.From <= x)
            {
                AppendHigher(held, other, x, to);
            }
            else
            {
                Append(held.From <= x ? held : other, x, to);
            }

            x = double.MaxNative(x, to);
            i += held.To <= x ? 1 : 0;
            k += other.To <= x ? 1 : 0;
        }

        (best, merged) = (merged, best);
    }

    private void AppendHigher(in Piece held, in Piece other, double from, double to)
    {
        var first = other.ValueAt(from) - held.ValueAt(from);
        var last = other.ValueAt(to) - held.ValueAt(to);
        if (first <= tolerances.Value && last <= tolerances.Value)
        {
            Append(held, from, to);
        }
        else if (first >= -tolerances.Value && last >= -tolerances.Value)
        {
            Append(other, from, to);
        }
        else
        {
            var crossing = from + ((to - from) * first / (first - last));
            Append(first > 0 ? other : held, from, crossing);
            Append(first > 0 ? held : other, crossing, to);
        }
    }

    private void Append(in Piece source, double from, double to)
    {
        if (merged.Count > 0 && from - merged[merged.Count - 1].To <= tolerances.State)
        {
            ref var last = ref merged[merged.Count - 1];
            var isSameLine = Math.Abs(last.ValueAt(from) - source.ValueAt(from)) <= tolerances.Value
                && Math.Abs(last.ValueAt(to) - source.ValueAt(to)) <= tolerances.Value;
            if (isSameLine || to - from <= tolerances.State)
            {
                last.To = double.MaxNative(last.To, to);
                return;
            }
        }

        if (to > from)
        {
            merged.Add(source.On(from, to));
        }
    }

    private double? BestChange(ReadOnlySpan<Piece> after, ReadOnlySpan<Knot> reward, double state)
    {
        double? chosen = null;
        var highest = double.NegativeInfinity;
        for (var k = 0; k < reward.Length; k++)
        {
            var changes = new Interval(reward[k].Change, reward[GoesOn(reward, k) ? k + 1 : k].Change);
            foreach (ref readonly var piece in after)
            {
                if (piece.To + Miss < state + changes.Low || piece.From - Miss > state + changes.High)
                {
                    continue;
                }

                var reach = changes.Within(piece.From - state, piece.To - state);
                foreach (var change in (ReadOnlySpan<double>)[reach.Low, reach.High])
                {
                    var total = piece.ValueAt(state + change) + reward[k].Reward + (reward[k].Slope * (change - changes.Low));

                    // Of equally good changes the smallest wins, so that a store does not cycle for nothing.
                    if (chosen is not { } held
                        || total > highest + tolerances.Value
                        || (total >= highest - tolerances.Value && Math.Abs(change) < Math.Abs(held)))
                    {
                        chosen = change;
                        highest = total;
                    }
                }
            }
        }

        return chosen;
    }
}
