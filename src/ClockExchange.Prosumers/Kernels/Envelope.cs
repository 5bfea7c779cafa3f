namespace ClockExchange.Prosumers.Kernels;

/// <summary>The pointwise maximum of piecewise-quadratic functions, each of which begins within those before it.</summary>
internal sealed class Envelope
{
    private readonly Buffer<Piece> pieces = new();
    private readonly Buffer<Piece> displaced = new();
    private Tolerances tolerances;

    public Span<Piece> Pieces => pieces[0, pieces.Count];

    public void Clear(Tolerances rounding)
    {
        pieces.Count = 0;
        tolerances = rounding;
    }

    public void Raise(ReadOnlySpan<Piece> rival)
    {
        if (rival.IsEmpty)
        {
            return;
        }

        var held = Displace(rival[0].From);
        var i = 0;
        var k = 0;
        var x = held.IsEmpty ? rival[0].From : held[0].From;
        while (i < held.Length && k < rival.Length)
        {
            var to = double.MinNative(held[i].To, rival[k].To);
            if (x < rival[k].From && k == 0)
            {
                to = double.MinNative(to, rival[0].From);
                Append(held[i], x, to);
            }
            else if (to > x)
            {
                AppendHigher(held[i], rival[k], x, to);
            }

            x = double.MaxNative(x, to);
            i += held[i].To <= x ? 1 : 0;
            k += rival[k].To <= x ? 1 : 0;
        }

        foreach (ref readonly var piece in i < held.Length ? held[i..] : rival[k..])
        {
            Append(piece, double.MaxNative(x, piece.From), piece.To);
        }
    }

    /// <summary>Takes out the pieces that reach past <paramref name="from"/>; those before it cannot change.</summary>
    private ReadOnlySpan<Piece> Displace(double from)
    {
        var kept = pieces.Count;
        while (kept > 0 && pieces[kept - 1].To > from)
        {
            kept--;
        }

        displaced.Count = 0;
        foreach (ref readonly var piece in pieces[kept, pieces.Count])
        {
            displaced.Add(piece);
        }

        pieces.Count = kept;
        return displaced[0, displaced.Count];
    }

    private void AppendHigher(in Piece held, in Piece rival, double from, double to)
    {
        var lead = new Piece(
            from, to, rival.ValueAt(from) - held.ValueAt(from), rival.SlopeAt(from) - held.SlopeAt(from), rival.Bend - held.Bend);
        var (first, second) = Roots(lead);
        var x = from;
        foreach (var crossing in (ReadOnlySpan<double>)[from + first, from + second, double.PositiveInfinity])
        {
            var end = crossing < to ? crossing : to;
            if (end > x)
            {
                // Two probes, because a lead that only touches zero may do so at either. A tie goes to the holder,
                // or rounding would shred equal functions into ever more pieces.
                var third = (end - x) / 3;
                Append(lead.ValueAt(x + third) + lead.ValueAt(end - third) > tolerances.Value ? rival : held, x, end);
                x = end;
            }
        }
    }

    /// <summary>The zeros in rising order, measured from the piece's start; 0 for those that it lacks.</summary>
    private static (double First, double Second) Roots(in Piece piece)
    {
        var discriminant = (piece.Slope * piece.Slope) - (4 * piece.Bend * piece.Value);
        if (discriminant <= 0)
        {
            return (0, 0);
        }

        // This form loses no digits when the bend is tiny.
        var q = -0.5 * (piece.Slope + Math.CopySign(Math.Sqrt(discriminant), piece.Slope));
        var one = piece.Value / q;
        var other = piece.Bend == 0 ? 0 : q / piece.Bend;
        return one < other ? (one, other) : (other, one);
    }

    private void Append(in Piece source, double from, double to)
    {
        if (pieces.Count == 1 && pieces[0].To - pieces[0].From <= tolerances.State)
        {
            // A higher function may begin later only by rounding. Kept, this sliver would be a jump in the value.
            pieces[0] = source.On(pieces[0].From, double.MaxNative(pieces[0].To, to));
            return;
        }

        if (pieces.Count > 0)
        {
            ref var last = ref pieces[pieces.Count - 1];
            if (to - from <= tolerances.State || (last.Bend == source.Bend
                && Math.Abs(last.ValueAt(from) - source.ValueAt(from)) <= tolerances.Value
                && Math.Abs(last.ValueAt(to) - source.ValueAt(to)) <= tolerances.Value))
            {
                last.To = double.MaxNative(last.To, to);
                return;
            }
        }

        pieces.Add(source.On(from, to));
    }
}

/// <summary>The differences in state and in value that count as rounding.</summary>
internal readonly record struct Tolerances(double State, double Value);
