using ClockExchange.Learning.Networks;

namespace ClockExchange.Tests.Learning;

public sealed class ValueNetworkTests
{
    [Theory]
    [InlineData(-3, -4.5)]
    [InlineData(0, -1.5)]
    [InlineData(5, 5.5)]
    public void A_unit_is_off_then_linear_then_cut_off(double input, double value)
    {
        // Weight 2, output weight 1.5, skip 0.5, cut-off 4, bias 1, output bias -3.
        var network = new ValueNetwork(new(1, [1], hasSkip: true), [2, 1.5, 0.5, 4, 1, -3]);
        Assert.Equal(value, network.Value([input]));
    }

    [Fact]
    public void Gradients_match_finite_differences()
    {
        var random = new SeededRandom(1);
        for (var trial = 0; trial < 300; trial++)
        {
            var (network, reach) = RandomNetworks.Draw(random, mostInputs: 9, mostUnits: 9);

            // Off the ties, where there is no derivative.
            Vectors.AddScaled(network.Parameters, 1, RandomNetworks.Numbers(random, network.Parameters.Length, 0.01, 0.02));
            var input = RandomNetworks.Numbers(random, reach.Length, -1, 1);
            var gradient = new double[network.Parameters.Length];
            network.AddGradient(input, -2, gradient);
            Near(Differences(network, () => -2 * network.Value(input), 1e-7), gradient, 1e-6);
        }
    }

    [Fact]
    public void A_cut_off_of_zero_can_grow_again()
    {
        var network = new ValueNetwork(new(1, [1], hasSkip: false), [1, 3, 0, 0, 0]);
        var gradient = new double[5];
        network.AddGradient([1], 1, gradient);
        Assert.Equal([0, 0, 3, 0, 1], gradient);
    }

    internal static double[] Differences(ValueNetwork network, Func<double> function, double step) =>
    [
        .. network.Parameters.Select((parameter, i) =>
        {
            network.Parameters[i] = parameter + step;
            var above = function();
            network.Parameters[i] = parameter - step;
            var below = function();
            network.Parameters[i] = parameter;
            return (above - below) / (2 * step);
        }),
    ];
}
