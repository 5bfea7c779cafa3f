using System.Runtime.CompilerServices;

namespace ClockExchange.Auto;

/// <summary>
/// Maximises Σ value × weight − Σ bought, where each menu's weights add up to 1 and baseline + Σ weight × volume = bought − sold,
/// by Mehrotra's predictor-corrector method. The menus' rows are eliminated by hand, which leaves one equation for each product
/// and makes the work linear in the menus. It ends in the centre of the optimal face, so ties are shared evenly.
/// </summary>
internal sealed class InteriorPoint
{
    /// <summary>About twice what the tightest accuracy takes. Past that, only rounding keeps it going.</summary>
    private const int MostSteps = 60;

    /// <summary>How much of the way to the nearest bound a step goes, which keeps the point inside.</summary>
    private const double StepShare = 0.99;

    /// <summary>Keeps the start inside where all values and volumes are 0.</summary>
    private const double LeastSize = 1e-100;

    private readonly int[] starts;
    private readonly double[] volumes;
    private readonly double[] baseline;
    private readonly double[] falls;
    private readonly int columns;
    private readonly int products;

    // The weights, then what is bought of each product, then what is sold; and the dual slack of each.
    private readonly double[] primal, slack, primalStep, slackStep, target;

    /// <summary>Primal over slack, and its sum for each menu.</summary>
    private readonly double[] ratio, stiffness;

    /// <summary>Each package less the mean of its menu, weighted by the ratios.</summary>
    private readonly OuterProducts centred;
    private readonly double[] matrix;

    /// <summary>For each menu, the products outside which all of its packages are 0.</summary>
    private readonly Range[] spans;

    /// <param name="starts">The first column of each menu, and the end of the last.</param>
    /// <param name="values">The value of each column.</param>
    /// <param name="volumes">The package of each column, one after another.</param>
    /// <param name="baseline">The demand that no choice changes, at prices of 0.</param>
    /// <param name="falls">How much of that falls away as its price goes to 1.</param>
    public InteriorPoint(int[] starts, double[] values, double[] volumes, double[] baseline, double[] falls)
    {
        this.starts = starts;
        this.volumes = volumes;
        this.baseline = baseline;
        this.falls = falls;
        columns = values.Length;
        products = baseline.Length;
        var variables = columns + (2 * products);
        primal = new double[variables];
        slack = new double[variables];
        primalStep = new double[variables];
        slackStep = new double[variables];
        target = new double[variables];
        ratio = new double[variables];
        stiffness = new double[starts.Length - 1];
        centred = new(columns, products);
        matrix = new double[products * products];
        spans = [.. Enumerable.Range(0, stiffness.Length).Select(SpanOf)];
        Start(values);
    }

    /// <summary>The dual of each balance, from 0 to 1: the slack of what is sold.</summary>
    public ReadOnlySpan<double> Prices => slack.AsSpan(columns + products);

    private double Gap => Vectors.Dot(primal, slack);

    public double[] Weights(int menu)
    {
        var weights = primal[starts[menu]..starts[menu + 1]];
        var total = weights.Sum();
        return Array.ConvertAll(weights, weight => weight / total);
    }

    public void Run(double accuracy, CancellationToken cancellation)
    {
        var goal = accuracy * Gap;
        for (var step = 0; step < MostSteps && Gap > goal; step++)
        {
            cancellation.ThrowIfCancellationRequested();
            Factor();
            var gap = Gap;
            var imbalance = Imbalance();
            Array.Clear(target);
            var (forward, backward) = Direction(imbalance);
            var predicted = 0.0;
            for (var c = 0; c < primal.Length; c++)
            {
                predicted += (primal[c] + (forward * primalStep[c])) * (slack[c] + (backward * slackStep[c]));
            }

            var centre = predicted / gap * (predicted / gap) * predicted / primal.Length;
            for (var c = 0; c < primal.Length; c++)
            {
                target[c] = centre - (primalStep[c] * slackStep[c]);
            }

            (forward, backward) = Direction(imbalance);
            if (!double.IsFinite(Vectors.Dot(primalStep, slackStep)))
            {
                return;
            }

            Vectors.AddScaled(primal, StepShare * forward, primalStep);
            Vectors.AddScaled(slack, StepShare * backward, slackStep);
        }
    }

    private static double Reach(double[] point, double[] step)
    {
        var reach = 1.0;
        for (var c = 0; c < point.Length; c++)
        {
            reach = point[c] + (reach * step[c]) < 0 ? -point[c] / step[c] : reach;
        }

        return reach;
    }

    /// <summary>Its ends are those of whole vectors, so that sums over it round as they would over all products.</summary>
    private Range SpanOf(int menu)
    {
        var from = products;
        var to = 0;
        for (var c = starts[menu]; c < starts[menu + 1]; c++)
        {
            if (Volumes(c).IndexOfAnyExcept(0) is >= 0 and var first)
            {
                from = Math.Min(from, first);
                to = Math.Max(to, Volumes(c).LastIndexOfAnyExcept(0) + 1);
            }
        }

        const int Lanes = OuterProducts.Lanes;
        return from < to ? (from / Lanes * Lanes)..Math.Min(products, (to + Lanes - 1) / Lanes * Lanes) : 0..0;
    }

    /// <summary>Starts feasible on both sides: even weights, and prices in the middle.</summary>
    private void Start(double[] values)
    {
        slack.AsSpan(columns).Fill(0.5);
        var size = LeastSize;
        for (var c = 0; c < columns; c++)
        {
            slack[c] = Vectors.Dot(Prices, Volumes(c)) - values[c];
            size += (Math.Abs(slack[c]) + Math.Sqrt(Vectors.Dot(Volumes(c), Volumes(c)))) / columns;
        }

        for (var i = 0; i < spans.Length; i++)
        {
            var least = slack[starts[i]..starts[i + 1]].Min();
            for (var c = starts[i]; c < starts[i + 1]; c++)
            {
                primal[c] = 1.0 / (starts[i + 1] - starts[i]);
                slack[c] = slack[c] - least + size;
            }
        }

        foreach (var (j, demand) in Imbalance().Index())
        {
            primal[columns + j] = Math.Max(0, demand) + size;
            primal[columns + products + j] = Math.Max(0, -demand) + size;
        }
    }

    private double[] Imbalance()
    {
        var imbalance = new double[products];
        for (var j = 0; j < products; j++)
        {
            imbalance[j] = baseline[j] - (falls[j] * Prices[j]) - primal[columns + j] + primal[columns + products + j];
        }

        for (var i = 0; i < spans.Length; i++)
        {
            for (var c = starts[i]; c < starts[i + 1]; c++)
            {
                Vectors.AddScaled(imbalance.AsSpan(spans[i]), primal[c], Volumes(c)[spans[i]]);
            }
        }

        return imbalance;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Factor()
    {
        for (var c = 0; c < primal.Length; c++)
        {
            ratio[c] = primal[c] / slack[c];
        }

        var means = new double[products];
        for (var i = 0; i < spans.Length; i++)
        {
            var span = spans[i];
            var mean = means.AsSpan(span);
            mean.Clear();
            stiffness[i] = Vectors.Sum(ratio.AsSpan(starts[i]..starts[i + 1]));
            for (var c = starts[i]; c < starts[i + 1]; c++)
            {
                Vectors.AddScaled(mean, ratio[c] / stiffness[i], Volumes(c)[span]);
            }

            for (var c = starts[i]; c < starts[i + 1]; c++)
            {
                Vectors.Subtract(Volumes(c)[span], mean, centred.Row(c)[span]);
            }
        }

        centred.Sum(ratio.AsSpan(0, columns), matrix);
        for (var j = 0; j < products; j++)
        {
            matrix[(j * products) + j] += ratio[columns + j] + ratio[columns + products + j] + falls[j];
        }

        Cholesky.Factor(matrix, products);
    }

    /// <summary>Finds Newton's step towards primal × slack = target, and how much of it each side can take.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Primal, double Slack) Direction(double[] imbalance)
    {
        for (var c = 0; c < primal.Length; c++)
        {
            primalStep[c] = (target[c] / slack[c]) - primal[c];
        }

        var move = (double[])imbalance.Clone();
        for (var i = 0; i < spans.Length; i++)
        {
            for (var c = starts[i]; c < starts[i + 1]; c++)
            {
                Vectors.AddScaled(move.AsSpan(spans[i]), primalStep[c], centred.Row(c)[spans[i]]);
            }
        }

        for (var j = 0; j < products; j++)
        {
            move[j] += primalStep[columns + products + j] - primalStep[columns + j];
        }

        Cholesky.Solve(matrix, move);
        for (var i = 0; i < spans.Length; i++)
        {
            var level = Vectors.Sum(primalStep.AsSpan(starts[i]..starts[i + 1])) / stiffness[i];
            for (var c = starts[i]; c < starts[i + 1]; c++)
            {
                slackStep[c] = level + Vectors.Dot(centred.Row(c)[spans[i]], move.AsSpan(spans[i]));
            }
        }

        for (var j = 0; j < products; j++)
        {
            slackStep[columns + j] = -move[j];
            slackStep[columns + products + j] = move[j];
        }

        for (var c = 0; c < primal.Length; c++)
        {
            primalStep[c] -= ratio[c] * slackStep[c];
        }

        var forward = Reach(primal, primalStep);
        var backward = Reach(slack, slackStep);

        // A demand that follows the price stays balanced only if both sides go equally far.
        return falls.AsSpan().ContainsAnyExcept(0) ? (Math.Min(forward, backward), Math.Min(forward, backward)) : (forward, backward);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<double> Volumes(int column) => volumes.AsSpan(column * products, products);
}
