using ClockExchange.Learning.Networks;
using ClockExchange.Learning.Packages;

namespace ClockExchange.Learning.Training;

/// <summary>The utility that a network believes a member gave up, summed over its answers. It is never negative.</summary>
internal sealed class SuboptimalityLoss(ValueNetwork network, double[] reach, IReadOnlyList<PricedAnswer> answers)
{
    private const int Kept = 3;

    /// <summary>For each answer, the packages that the network preferred at the last few exact solves.</summary>
    private readonly double[] rivals = new double[answers.Count * Kept * reach.Length];
    private int solves;

    /// <summary>The exact loss at the present weights.</summary>
    public double Solve(IPackageSolver solver, CancellationToken cancellation)
    {
        solver.Load(network, reach);
        var loss = 0.0;
        for (var k = 0; k < answers.Count; k++)
        {
            cancellation.ThrowIfCancellationRequested();
            var preferred = Rival(k, solves % Kept);
            BestKnown(k).CopyTo(preferred);
            loss += solver.Solve(answers[k].Prices, preferred) - Utility(k, answers[k].Package);
        }

        solves++;
        return loss;
    }

    /// <summary>Adds the gradient against the best packages found so far. Straight after a solve, it is the exact one.</summary>
    public void AddGradient(Span<double> gradient)
    {
        for (var k = 0; k < answers.Count; k++)
        {
            var preferred = BestKnown(k);
            if (preferred != answers[k].Package)
            {
                network.AddGradient(preferred, 1, gradient);
                network.AddGradient(answers[k].Package, -1, gradient);
            }
        }
    }

    private Span<double> BestKnown(int answer)
    {
        Span<double> best = answers[answer].Package;
        var most = Utility(answer, best);
        for (var age = 0; age < Math.Min(solves, Kept); age++)
        {
            if (Utility(answer, Rival(answer, age)) is var utility && utility > most)
            {
                most = utility;
                best = Rival(answer, age);
            }
        }

        return best;
    }

    private Span<double> Rival(int answer, int slot) => rivals.AsSpan(((answer * Kept) + slot) * reach.Length, reach.Length);

    private double Utility(int answer, ReadOnlySpan<double> package) =>
        network.Value(package) - Lanes.Dot(answers[answer].Prices, package);
}
