using ClockExchange.Learning.Networks;

namespace ClockExchange.Tests.Learning;

/// <summary>Networks of every shape, with the zeros and ties that clipping leaves in trained ones.</summary>
internal static class RandomNetworks
{
    public static (ValueNetwork Network, double[] Reach) Draw(SeededRandom random, int mostInputs, int mostUnits)
    {
        var depth = random.Integer(1, 3);
        var shape = new NetworkShape(
            random.Integer(1, mostInputs),
            [.. Enumerable.Range(0, depth).Select(_ => random.Integer(1, mostUnits / depth))],
            hasSkip: random.Integer(0, 1) == 1);
        var network = new ValueNetwork(shape, Numbers(random, shape.Parameters, random.Uniform(-1, 0.2), 1.5));
        Numbers(random, shape.Units.Length + 1, -1.5, 1.5).CopyTo(network.Parameters, shape.Biases);
        network.Clip();
        double[] reach = [.. Numbers(random, shape.Inputs, -0.3, 2).Select(limit => Math.Max(0, limit))];
        if (random.Integer(0, 3) == 0)
        {
            RoundToHalves(network.Parameters);
            RoundToHalves(reach);
        }

        return (network, reach);
    }

    public static double[] Numbers(SeededRandom random, int count, double from, double to) =>
        [.. Enumerable.Range(0, count).Select(_ => random.Uniform(from, to))];

    public static void RoundToHalves(Span<double> numbers)
    {
        foreach (ref var number in numbers)
        {
            number = Math.Round(2 * number) / 2;
        }
    }
}
