using ClockExchange.Learning;
using ClockExchange.Learning.Networks;
using ClockExchange.Learning.Packages;
using ClockExchange.Tests.Solvers;

namespace ClockExchange.Tests.Learning;

public sealed class PackageSearchTests
{
    private const string Lean = "presolving/maxrounds = 0\nseparating/maxrounds = 0\nseparating/maxroundsroot = 0";

    private readonly PackageSearch search = new();
    private readonly PackageMilp milp = new(model => Scip.Solve(model, Lean, out _));

    [Fact]
    public void It_equals_the_milp_on_random_networks()
    {
        var random = new SeededRandom(1);
        for (var trial = 0; trial < 1500; trial++)
        {
            var (network, reach) = RandomNetworks.Draw(random, mostInputs: 12, mostUnits: trial % 50 == 0 ? 20 : 9);
            var prices = RandomNetworks.Numbers(random, reach.Length, -0.2, random.Uniform(0, 3));
            RandomNetworks.RoundToHalves(trial % 3 == 0 ? prices : []);
            AssertExact(network, reach, prices);
        }
    }

    [Theory]
    [InlineData(new[] { 9 }, 15)]
    [InlineData(new[] { 4, 4 }, 10)]
    [InlineData(new[] { 10, 10 }, 2)]
    public void It_equals_the_milp_on_trained_networks(int[] layers, int rounds)
    {
        var scenario = Markets.Generated(slots: 8, members: 20);
        var rule = new MlcceRule { Training = new() { Layers = [.. layers] } };
        var simulator = new Simulator
        {
            Options = new() { MaxRounds = rounds + 5, Tolerance = 0 },
            RoundClosed = round =>
            {
                foreach (var member in round.Number >= 5 ? rule.Model.Members : [])
                {
                    AssertExact(member.Network, member.Reach, member.Answers[round.Number % member.Answers.Count].Prices);
                }
            },
        };
        Assert.Equal(rounds + 5, simulator.Run(scenario.Products, scenario.Members, rule, Markets.Token).Rounds.Length);
    }

    [Fact]
    public void A_warm_start_changes_no_optimum()
    {
        var (random, cold) = (new SeededRandom(2), new PackageSearch());
        for (var trial = 0; trial < 200; trial++)
        {
            var (network, reach) = RandomNetworks.Draw(random, mostInputs: 30, mostUnits: 12);
            var package = new double[reach.Length];
            search.Load(network, reach);
            for (var solve = 0; solve < 100; solve++)
            {
                var prices = RandomNetworks.Numbers(random, reach.Length, 0, 2);
                cold.Load(network, reach);
                Near(cold.Solve(prices, new double[reach.Length]), search.Solve(prices, package), 1e-8, $"{trial}, {solve}:");
                Assert.True(cold.Proven && search.Proven);
            }
        }
    }

    [Fact]
    public void It_allocates_nothing_once_it_has_seen_the_shape()
    {
        var (network, reach) = RandomNetworks.Draw(new(3), mostInputs: 24, mostUnits: 9);
        var (prices, package) = (RandomNetworks.Numbers(new(4), reach.Length, 0, 1), new double[reach.Length]);
        Assert.Equal(0, Enumerable.Range(0, 5).Min(_ =>
        {
            var before = GC.GetAllocatedBytesForCurrentThread();
            Array.Clear(package);
            search.Load(network, reach);
            search.Solve(prices, package);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }));
    }

    [Fact]
    public void Cbc_finds_the_same_optimum()
    {
        var (random, cbc) = (new SeededRandom(5), new PackageMilp(model => Cbc.Solve(model, out _)));
        for (var trial = 0; trial < 20; trial++)
        {
            var (network, reach) = RandomNetworks.Draw(random, mostInputs: 6, mostUnits: 6);
            AssertExact(network, reach, RandomNetworks.Numbers(random, reach.Length, 0, 2), cbc);
        }
    }

    private void AssertExact(ValueNetwork network, double[] reach, double[] prices, PackageMilp? oracle = null)
    {
        var package = new double[reach.Length];
        search.Load(network, reach);
        (oracle ??= milp).Load(network, reach);
        var utility = search.Solve(prices, package);
        Assert.True(search.Proven);
        Near(oracle.Solve(prices, new double[reach.Length]), utility, 1e-6);
        Near(network.Value(package) - Vectors.Dot(prices, package), utility, 1e-12);
        Assert.All(package, (volume, j) => Assert.InRange(volume, -reach[j], reach[j]));
    }
}
