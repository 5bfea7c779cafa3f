using ClockExchange.Learning.Networks;
using ClockExchange.Learning.Packages;

namespace ClockExchange.Learning.Training;

/// <summary>What the market has learned of one member, from its limits and its answers alone.</summary>
/// <remarks>
/// The network sees volumes from the middle of the limits, over their mean half range. One scale for all products keeps
/// every weight a price, so a network still fits when the limits change.
/// </remarks>
internal sealed class MemberModel
{
    /// <summary>Past this many answers the oldest is dropped, which bounds the work of a round.</summary>
    public const int MostAnswers = 100;

    private readonly List<PricedAnswer> answers = [];
    private readonly double[] middle;
    private readonly double scale;
    private bool hasNews;

    public MemberModel(VolumeLimits limits, ValueNetwork network)
    {
        Network = network;
        double[] halves = [.. limits.Most.Select((most, j) => (most / 2) - (limits.Least[j] / 2))];
        middle = [.. limits.Least.Select((least, j) => least + halves[j])];
        scale = halves.Where(half => half > 0).DefaultIfEmpty(1).Average();
        Reach = [.. halves.Select(half => half / scale)];
    }

    public ValueNetwork Network { get; }

    /// <summary>The network's inputs run from −reach to reach.</summary>
    public double[] Reach { get; }

    public IReadOnlyList<PricedAnswer> Answers => answers;

    public void Observe(double[] scaledPrices, ReadOnlySpan<double> package)
    {
        var input = new double[package.Length];
        for (var j = 0; j < input.Length; j++)
        {
            input[j] = Math.Clamp((package[j] - middle[j]) / scale, -Reach[j], Reach[j]);
        }

        if (answers.Count == MostAnswers)
        {
            answers.RemoveAt(0);
        }

        answers.Add(new(scaledPrices, input));
        hasNews = true;
    }

    /// <summary>The paper's Algorithm 2, from the present weights. It keeps those with the least exact loss.</summary>
    public void Train(TrainingSettings settings, IPackageSolver solver, CancellationToken cancellation)
    {
        if (!hasNews)
        {
            return;
        }

        var loss = new SuboptimalityLoss(Network, Reach, answers);
        var adam = new Adam(Network.Parameters.Length);
        var (least, best) = (double.PositiveInfinity, Network.Copy().Parameters);
        for (var epoch = 0; ; epoch++)
        {
            var isLast = epoch == settings.Epochs;
            var isExact = isLast || epoch % settings.EpochsPerSolve == 0;
            if (isExact && loss.Solve(solver, cancellation) is var exact && exact < least)
            {
                least = exact;
                Network.Parameters.CopyTo(best);
            }

            if (isLast || least <= settings.Tolerance * answers.Count * Reach.Length)
            {
                break;
            }

            loss.AddGradient(adam.Gradient);
            adam.Step(Network.Parameters, settings.LearningRate * (1 + double.CosPi((double)epoch / settings.Epochs)) / 2);
            Network.Clip();
        }

        best.CopyTo(Network.Parameters);
        hasNews = false;
    }

    /// <summary>Writes the package that the network prefers at these prices, in the market's units.</summary>
    public void Predict(ReadOnlySpan<double> scaledPrices, IPackageSolver solver, Span<double> package)
    {
        package.Clear();
        if (answers.Count > 0)
        {
            // Where the network is indifferent, the latest answer stands.
            answers[^1].Package.CopyTo(package);
        }

        solver.Load(Network, Reach);
        solver.Solve(scaledPrices, package);
        for (var j = 0; j < package.Length; j++)
        {
            package[j] = middle[j] + (scale * package[j]);
        }
    }
}
