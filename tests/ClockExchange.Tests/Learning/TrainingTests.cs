using ClockExchange.Learning;
using ClockExchange.Learning.Networks;
using ClockExchange.Learning.Packages;
using ClockExchange.Learning.Training;

namespace ClockExchange.Tests.Learning;

public sealed class TrainingTests
{
    private readonly PackageSearch search = new();
    private readonly SeededRandom random = new(1);

    [Fact]
    public void The_gradient_of_the_exact_loss_matches_finite_differences()
    {
        // Algorithm 2 holds each preferred package still. That is exact for the weights that move none of the kinks it lies on.
        var network = ValueNetwork.Draw(new(5, [4, 3], hasSkip: true), random);
        double[] reach = [1, 1, 0.5, 2, 1];
        PricedAnswer[] answers =
            [.. Enumerable.Range(0, 6).Select(_ => new PricedAnswer(Prices(5), RandomNetworks.Numbers(random, 5, -0.5, 0.5)))];
        var loss = new SuboptimalityLoss(network, reach, answers);
        var gradient = new double[network.Parameters.Length];
        Assert.True(loss.Solve(search, Markets.Token) > 0);
        loss.AddGradient(gradient);
        var smooth = network.Shape.Output.Weights..network.Shape.CutOffs;
        var differences = ValueNetworkTests.Differences(network, () => loss.Solve(search, Markets.Token), 1e-5);
        Near(differences[smooth], gradient[smooth], 1e-4);
    }

    [Fact]
    public void It_recovers_a_consumer_and_a_producer_at_unseen_prices()
    {
        double[] worth = [0.5, 0.9, 0.7, 1.1];
        var limits = new VolumeLimits([0, 0, -30, -5], [10, 40, 0, 0]);
        var error = Error(limits, prices => [.. prices.Select((p, j) => p < worth[j] ? limits.Most[j] : limits.Least[j])]);
        Assert.InRange(error, 0, 0.03);
    }

    [Fact]
    public void It_recovers_a_load_that_needs_one_unit_in_any_slot()
    {
        // No value that is a sum over products can answer like this, so the hidden units must have learned it.
        var error = Error(new([0, 0, 0], [1, 1, 1]), prices => [.. prices.Select(price => price == prices.Min() ? 1.0 : 0)]);
        Assert.InRange(error, 0, 0.1);
    }

    [Fact]
    public void It_recovers_a_smooth_demand_curve()
    {
        Assert.InRange(Error(new([-4], [4]), prices => [8 * (0.75 - prices[0])]), 0, 0.1);
    }

    [Theory]
    [InlineData(new[] { 9 }, true)]
    [InlineData(new[] { 4, 4 }, false)]
    [InlineData(new[] { 3, 3, 3 }, true)]
    public void Networks_stay_monotone(int[] layers, bool skip)
    {
        var rule = new MlcceRule { Training = new() { Layers = [.. layers], HasSkip = skip } };
        Markets.Clear(Markets.Generated(slots: 6, members: 10), rule, rounds: 12, tolerance: 0);
        foreach (var network in rule.Model.Members.Select(member => member.Network))
        {
            Assert.All(network.Parameters[..network.Shape.Biases], parameter => Assert.True(parameter >= 0));
            for (var trial = 0; trial < 200; trial++)
            {
                var input = RandomNetworks.Numbers(random, 6, -2, 2);
                var before = network.Value(input);
                input[trial % 6] += random.Uniform(0, 1);
                Assert.True(network.Value(input) >= before);
            }
        }
    }

    [Fact]
    public void Training_never_raises_the_exact_loss_and_drops_only_the_oldest_answers()
    {
        var member = Untrained(new([0, -1], [2, 1]));
        for (var round = 0; round < MemberModel.MostAnswers + 5; round++)
        {
            member.Observe([0.25 + (round / 100.0), 0.5], RandomNetworks.Numbers(random, 2, 0, 1));
            var loss = new SuboptimalityLoss(member.Network, member.Reach, member.Answers);
            var before = loss.Solve(search, Markets.Token);
            member.Train(new() { Epochs = 4, LearningRate = 0.5 }, search, Markets.Token);
            Assert.InRange(loss.Solve(search, Markets.Token), 0, before + 1e-6);
        }

        Assert.Equal(MemberModel.MostAnswers, member.Answers.Count);
        Near(0.3, member.Answers[0].Prices[0], 1e-12);
    }

    private MemberModel Untrained(VolumeLimits limits) =>
        new(limits, ValueNetwork.Draw(new(limits.Most.Length, new TrainingSettings().Layers, hasSkip: true), random));

    private double[] Prices(int count) => RandomNetworks.Numbers(random, count, 0.25, 1.25);

    /// <summary>The mean error at fresh prices, as a share of each range, after one answer and one training a round.</summary>
    private double Error(VolumeLimits limits, Func<double[], double[]> demand)
    {
        var (member, count) = (Untrained(limits), limits.Most.Length);
        for (var round = 0; round < 60; round++)
        {
            var prices = Prices(count);
            member.Observe(prices, demand(prices));
            member.Train(new(), search, Markets.Token);
        }

        return Enumerable.Range(0, 500).Average(_ =>
        {
            var (prices, predicted) = (Prices(count), new double[count]);
            member.Predict(prices, search, predicted);
            return demand(prices).Select((volume, j) => Math.Abs(volume - predicted[j]) / limits.Range(j)).Average();
        });
    }
}
