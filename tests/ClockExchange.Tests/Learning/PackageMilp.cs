using ClockExchange.Learning.Networks;
using ClockExchange.Learning.Packages;
using ClockExchange.Solvers;

namespace ClockExchange.Tests.Learning;

/// <summary>The MILP of the paper's appendix on a general solver, with each unit's own bounds in place of one big M.</summary>
internal sealed class PackageMilp(Func<Model, Solution> solve) : IPackageSolver
{
    private (ValueNetwork Network, double[] Reach)? loaded;

    public void Load(ValueNetwork network, double[] reach) => loaded = (network, reach);

    public double Solve(ReadOnlySpan<double> prices, Span<double> package)
    {
        var (network, reach) = loaded ?? throw new InvalidOperationException("No network is loaded.");
        var model = new Model();
        var signals = AddNetwork(model, network, reach);
        model.Gain(-Weighted(prices, signals, 0));
        var solution = solve(model);
        for (var i = 0; i < package.Length; i++)
        {
            package[i] = solution[signals[i]];
        }

        return solution.Objective;
    }

    private static List<Linear> AddNetwork(Model model, ValueNetwork network, double[] reach)
    {
        var shape = network.Shape;
        var (least, most) = (new double[shape.Units.Length], new double[shape.Units.Length]);
        network.BoundSums(reach, least, most);
        List<Linear> signals = [.. reach.Select(limit => model.Continuous(-limit, limit))];
        foreach (var (j, unit) in shape.Units.Index())
        {
            var sum = Weighted(network.Weights(unit), signals, unit.Source) + network.Bias(j);
            var cutOff = network.CutOff(j);
            var output = model.Continuous(0, cutOff);

            // The appendix's α and β. Where the bounds decide one, the solver is spared the binary.
            var on = least[j] >= 0 ? 1 : most[j] <= 0 ? 0 : model.Binary();
            var full = most[j] <= cutOff ? 0 : least[j] >= cutOff ? 1 : model.Binary();
            model.AtMost(output, cutOff * on);
            model.AtMost(output, sum + (Math.Max(0, -least[j]) * (1 - on)));
            model.AtMost(cutOff * full, output);
            model.AtMost(sum - (Math.Max(0, most[j] - cutOff) * full), output);
            signals.Add(output);
        }

        model.Gain(Weighted(network.Weights(shape.Output), signals, shape.Output.Source) + network.OutputBias);
        model.Gain(Weighted(network.Skip, signals, 0));
        return signals;
    }

    private static Linear Weighted(ReadOnlySpan<double> weights, List<Linear> signals, int first) =>
        Linear.Sum(weights.ToArray().Select((weight, i) => weight * signals[first + i]));
}
