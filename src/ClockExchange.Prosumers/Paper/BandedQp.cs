using ClockExchange.Prosumers.Kernels;

namespace ClockExchange.Prosumers.Paper;

/// <summary>
/// A concave QP in which every term and constraint reads <see cref="Width"/> neighbouring variables. Mehrotra's interior-point
/// method then needs only a banded factorisation, so its time grows linearly with the horizon.
/// </summary>
internal sealed class BandedQp
{
    public const int Width = 5;

    private const double Accuracy = 1e-13;
    private const int MostSteps = 80;

    private readonly Buffer<Row> rows = new();
    private readonly Buffer<double> weights = new();
    private readonly bool[] held;
    private readonly double[] gains;
    private readonly double[] curvature;
    private readonly double[] factor;
    private readonly double[] gradient;
    private readonly double[] step;

    public BandedQp(int variables)
    {
        (Values, gains, held) = (new double[variables], new double[variables], new bool[variables]);
        (gradient, step) = (new double[variables], new double[variables]);
        (curvature, factor) = (new double[Width * variables], new double[Width * variables]);
    }

    public double[] Values { get; }

    /// <summary>Forgets the last problem.</summary>
    public void Clear()
    {
        (rows.Count, weights.Count) = (0, 0);
        Array.Clear(Values);
        Array.Clear(held);
        Array.Clear(gains);
        Array.Clear(curvature);
    }

    /// <summary>Makes a variable a constant. Do so before any constraint reads it.</summary>
    public void Hold(int variable, double value) => (held[variable], Values[variable]) = (true, value);

    /// <summary>
    /// Adds gain × z − bend × z² to the objective, where z weighs the variables from <paramref name="first"/> on.
    /// </summary>
    public void Gain(int first, ReadOnlySpan<double> z, double gain, double bend)
    {
        Vectors.AddScaled(gains.AsSpan(first, Width), gain, z);
        AddSquare(curvature, first, z, 2 * bend);
    }

    public void AtMost(int first, ReadOnlySpan<double> z, double most)
    {
        var free = false;
        for (var k = 0; k < Width; k++)
        {
            free |= z[k] != 0 && !held[first + k];
            weights.Add(z[k]);
        }

        if (free)
        {
            rows.Add(new() { First = first, Most = most });
        }

        weights.Count = Width * rows.Count;
    }

    /// <summary>Leaves the best point in <see cref="Values"/>. The problem must be feasible and bounded.</summary>
    /// <param name="volume">About the size of the variables.</param>
    /// <param name="price">About the size of the objective's slopes.</param>
    public void Solve(double volume, double price)
    {
        foreach (ref var row in rows[0, rows.Count])
        {
            (row.Slack, row.Dual) = (volume, price);
        }

        // Each step removes its share of what the start lacked in feasibility.
        var (gap, infeasible) = (volume * price, 1.0);
        for (var steps = 0; steps < MostSteps && rows.Count > 0
            && (gap > Accuracy * volume * price || infeasible > Accuracy); steps++)
        {
            Factorise();
            var predicted = GapAfter(Math.Min(1, Direction(0, correct: false)));
            var length = Math.Min(1, 0.995 * Direction(gap * Math.Max(1e-4, Math.Pow(predicted / gap, 3)), correct: true));

            // The correction can overshoot and cycle; a plain step towards the centre cannot.
            if (GapAfter(length) > gap * (1 - (0.1 * length)) || length < 0.1)
            {
                length = Math.Min(1, 0.9 * Direction(0.3 * gap, correct: false));
            }

            (gap, infeasible) = (GapAfter(length), infeasible * (1 - length));
            Vectors.AddScaled(Values, length, step);
            foreach (ref var row in rows[0, rows.Count])
            {
                (row.Slack, row.Dual) = (row.Slack + (length * row.SlackStep), row.Dual + (length * row.DualStep));
            }
        }
    }

    /// <summary>Entry (i, i − k) of a symmetric band is at Width × i + k.</summary>
    private static void AddSquare(double[] band, int first, ReadOnlySpan<double> z, double weight)
    {
        for (var i = 0; i < Width; i++)
        {
            for (var k = 0; z[i] != 0 && k <= i; k++)
            {
                band[(Width * (first + i)) + k] += weight * z[i] * z[i - k];
            }
        }
    }

    private Span<double> Weights(int row) => weights[Width * row, Width * (row + 1)];

    private void Factorise()
    {
        curvature.CopyTo(factor, 0);
        gains.CopyTo(gradient, 0);
        for (var r = 0; r < rows.Count; r++)
        {
            ref var row = ref rows[r];
            row.Excess = Vectors.Dot(Weights(r), Values.AsSpan(row.First, Width)) + row.Slack - row.Most;
            AddSquare(factor, row.First, Weights(r), row.Dual / row.Slack);
        }

        // Cholesky's method, with the diagonal inverted. A zero there keeps a held or undetermined variable where it is.
        for (var i = 0; i < Values.Length; i++)
        {
            var diagonal = factor[Width * i];
            for (var k = Math.Min(i, Width - 1); k >= 0; k--)
            {
                var (j, entry) = (i - k, factor[(Width * i) + k]);
                gradient[i] -= curvature[(Width * i) + k] * Values[j];
                gradient[j] -= k > 0 ? curvature[(Width * i) + k] * Values[i] : 0;
                for (var further = k + 1; further < Width; further++)
                {
                    entry -= factor[(Width * i) + further] * factor[(Width * j) + further - k];
                }

                factor[(Width * i) + k] = k > 0 ? entry * factor[Width * j]
                    : held[i] || entry <= 1e-15 * diagonal ? 0
                    : 1 / Math.Sqrt(entry);
            }
        }
    }

    /// <summary>
    /// Finds Newton's step to where slack × dual is the target in every row, and returns how far it can be followed.
    /// </summary>
    private double Direction(double target, bool correct)
    {
        gradient.CopyTo(step, 0);
        for (var r = 0; r < rows.Count; r++)
        {
            ref var row = ref rows[r];
            row.Target = target - (correct ? row.SlackStep * row.DualStep : 0);
            Vectors.AddScaled(step.AsSpan(row.First, Width), -(row.Target + (row.Dual * row.Excess)) / row.Slack, Weights(r));
        }

        Substitute();
        var fastestFall = 0.0;
        for (var r = 0; r < rows.Count; r++)
        {
            ref var row = ref rows[r];
            row.SlackStep = -row.Excess - Vectors.Dot(Weights(r), step.AsSpan(row.First, Width));
            row.DualStep = ((row.Target - (row.Dual * row.SlackStep)) / row.Slack) - row.Dual;
            fastestFall = double.MaxNative(fastestFall, -double.MinNative(row.SlackStep / row.Slack, row.DualStep / row.Dual));
        }

        return 1 / Math.Abs(fastestFall);
    }

    private void Substitute()
    {
        for (var i = 0; i < step.Length; i++)
        {
            for (var k = Math.Min(i, Width - 1); k > 0; k--)
            {
                step[i] -= factor[(Width * i) + k] * step[i - k];
            }

            step[i] *= factor[Width * i];
        }

        for (var i = step.Length - 1; i >= 0; i--)
        {
            step[i] *= factor[Width * i];
            for (var k = Math.Min(i, Width - 1); k > 0; k--)
            {
                step[i - k] -= factor[(Width * i) + k] * step[i];
            }
        }
    }

    private double GapAfter(double length)
    {
        var sum = 0.0;
        foreach (ref readonly var row in rows[0, rows.Count])
        {
            sum += (row.Slack + (length * row.SlackStep)) * (row.Dual + (length * row.DualStep));
        }

        return sum / rows.Count;
    }

    private record struct Row(
        int First, double Most, double Slack, double Dual, double Excess, double Target, double SlackStep, double DualStep);
}
