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
    private readonly int columns;
    private readonly int products;

    // The weights, then what is bought of each product, then what is sold; and the dual slack of each.
    private readonly double[] primal, slack, primalStep, slackStep, target;

    /// <summary>Primal over slack, and its sum for each menu.</summary>
    private readonly double[] ratio, stiffness;

    /// <summary>Each package less the mean of its menu, weighted by the ratios.</summary>
    private readonly OuterProducts centred;
    private readonly double[] matrix;

    /// <param name="starts">The first column of each menu, and the end of the last.</param>
    /// <param name="values">The value of each column.</param>
    /// <param name="volumes">The package of each column, one after another.</param>
    /// <param name="baseline">The demand that no choice changes.</param>
    public InteriorPoint(int[] starts, double[] values, double[] volumes, double[] baseline)
    {
        this.starts = starts;
        this.volumes = volumes;
        this.baseline = baseline;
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

        for (var i = 0; i + 1 < starts.Length; i++)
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
            imbalance[j] = baseline[j] - primal[columns + j] + primal[columns + products + j];
        }

        for (var c = 0; c < columns; c++)
        {
            Vectors.AddScaled(imbalance, primal[c], Volumes(c));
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

        var mean = new double[products];
        for (var i = 0; i + 1 < starts.Length; i++)
        {
            Array.Clear(mean);
            stiffness[i] = Vectors.Sum(ratio.AsSpan(starts[i]..starts[i + 1]));
            for (var c = starts[i]; c < starts[i + 1]; c++)
            {
                Vectors.AddScaled(mean, ratio[c] / stiffness[i], Volumes(c));
            }

            for (var c = starts[i]; c < starts[i + 1]; c++)
            {
                Volumes(c).CopyTo(centred.Row(c));
                Vectors.AddScaled(centred.Row(c), -1, mean);
            }
        }

        centred.Sum(ratio.AsSpan(0, columns), matrix);
        for (var j = 0; j < products; j++)
        {
            matrix[(j * products) + j] += ratio[columns + j] + ratio[columns + products + j];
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
        for (var c = 0; c < columns; c++)
        {
            Vectors.AddScaled(move, primalStep[c], centred.Row(c));
        }

        for (var j = 0; j < products; j++)
        {
            move[j] += primalStep[columns + products + j] - primalStep[columns + j];
        }

        Cholesky.Solve(matrix, move);
        for (var i = 0; i + 1 < starts.Length; i++)
        {
            var level = Vectors.Sum(primalStep.AsSpan(starts[i]..starts[i + 1])) / stiffness[i];
            for (var c = starts[i]; c < starts[i + 1]; c++)
            {
                slackStep[c] = level + Vectors.Dot(centred.Row(c), move);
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

        return (Reach(primal, primalStep), Reach(slack, slackStep));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<double> Volumes(int column) => volumes.AsSpan(column * products, products);
}
