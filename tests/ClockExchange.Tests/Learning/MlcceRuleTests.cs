using ClockExchange.Learning;
using ClockExchange.Learning.Packages;
using ClockExchange.Scenarios;

namespace ClockExchange.Tests.Learning;

public sealed class MlcceRuleTests
{
    private static readonly Scenario Small = Markets.Generated(slots: 6, members: 20);

    [Fact]
    public void The_large_markets_reach_one_percent_within_13_rounds() => Assert.InRange(
        ((int[])[0, 1]).Average(i => Markets.Clear(Authors($"random24_120/{i}"), new MlcceRule()).Rounds.Length), 1, 13);

    [Fact]
    public void The_run_that_the_authors_recorded_takes_no_longer_than_theirs() => Assert.Equal(
        AuctionStatus.Converged,
        Markets.Clear(Authors("random24_80/0"), new MlcceRule { Step = 0.5, StartPrice = 16 }, 20).Status);

    [Fact]
    public void The_small_markets_are_better_balanced_by_round_15_than_with_tuned_cce()
    {
        Assert.True(Best(new MlcceRule()) < Best(new CceRule { Step = 0.5 }));

        static double Best(IPriceRule rule) =>
            ((int[])[0, 1]).Average(i => Markets.Clear(Authors($"random6_40/{i}"), rule, 15, tolerance: 0).ImbalanceIndex);
    }

    [Fact]
    public void It_opens_as_cce_and_then_steps_within_the_bounds()
    {
        var (rule, shares) = (new MlcceRule { Step = 0.8, StartPrice = 30 }, new List<double>());
        var rounds = Markets.Clear(Small, rule, rounds: 20, tolerance: 0).Rounds;
        var cce = Markets.Clear(Small, new CceRule { Step = 0.8, StartPrice = 30 }, rounds: 6, tolerance: 0).Rounds;
        Assert.Equal(cce.SelectMany(round => round.Prices), rounds[..6].SelectMany(round => round.Prices));
        Assert.All(rule.Model.Members, member => Assert.Equal(19, member.Answers.Count));
        for (var t = 6; t < 20; t++)
        {
            var prices = rounds[t - 1].Prices;
            var excess = Small.Members.Sum(member => member.Respond(prices.AsSpan()).Package[0]);
            var step = (rounds[t].Prices[0] - prices[0]) / excess;
            shares.Add((step - (0.8 / t)) / ((0.8 / Math.Pow(t, 0.51)) - (0.8 / t)));
        }

        Assert.All(shares, share => Assert.InRange(share, -1e-6, 1 + 1e-6));
        Assert.Contains(shares, share => share is > 0.01 and < 0.99);
    }

    [Fact]
    public void No_step_on_a_grid_has_a_lower_learned_dual()
    {
        var rule = new MlcceRule
        {
            Step = 0.4,
            ChooseStep = (model, round, shortest, longest, cancellation) =>
            {
                var step = LearnedStep.Find(model, round, shortest, longest, cancellation);
                var least = Enumerable.Range(0, 51).Min(i => Dual(shortest + ((longest - shortest) * i / 50)));
                Assert.InRange(Dual(step), double.MinValue, least + 0.01);
                return step;

                double Dual(double length)
                {
                    var prices = model.Scale(model.Market.Project(CceRule.Move(round, length)));
                    return model.Members.Select((member, i) =>
                    {
                        var search = PackageSearch.OfThisThread;
                        search.Load(member.Network, member.Reach);
                        var limits = model.Market.Members[i].Limits;
                        var scale = limits.Range(0) / 2 / member.Reach[0];
                        var middle = limits.Least.Zip(limits.Most, (low, high) => (low + high) / 2).ToArray();
                        return (scale * search.Solve(prices, new double[prices.Length])) - Vectors.Dot(prices, middle);
                    }).Sum();
                }
            },
        };
        Assert.Equal(15, Markets.Clear(Small, rule, rounds: 15, tolerance: 0).Rounds.Length);
    }

    [Fact]
    public void Only_the_seed_changes_the_result()
    {
        var expected = Path(Small, seed: 1, threads: 1);
        Assert.Equal(expected, Path(Small with { Members = [.. Small.Members.Reverse()] }, seed: 1, threads: 7));
        Assert.NotEqual(expected, Path(Small, seed: 2, threads: 1));

        static double[] Path(Scenario scenario, long seed, int threads) =>
            [.. Markets.Clear(scenario, new MlcceRule { Seed = seed, Threads = threads }, 15, 0).Rounds[^1].Prices];
    }

    [Theory]
    [InlineData(96, 0.08, 0.22, 0.5)]
    [InlineData(8, -0.3, 0.2, 0.5)]
    [InlineData(8, 1e6, 1e3, 1e-6)]
    [InlineData(1, 0, 1e-6, 1e8)]
    public void It_clears_at_any_scale(int slots, double low, double width, double volume)
    {
        var random = new SeededRandom(1);
        var bidders = Enumerable.Range(0, 40).Select(i => new Linear(
            $"m{i}",
            new([.. Enumerable.Repeat(-volume * (i % 2), slots)], [.. Enumerable.Repeat(volume * (1 - (i % 2)), slots)]),
            RandomNetworks.Numbers(random, slots, low, low + width)));
        var products = Enumerable.Range(0, slots).Select(h => new Product("energy", h, new(low, low + width)));
        var outcome = Markets.Clear(products, [.. bidders], new MlcceRule { StartPrice = low }, rounds: 25, tolerance: 0.005);
        Assert.Equal(AuctionStatus.Converged, outcome.Status);
    }

    [Theory]
    [InlineData(1, 0, 0)]
    [InlineData(1, 0, 1)]
    [InlineData(3, 1, 0)]
    [InlineData(3, 1, 1)]
    public void Boxes_and_bands_may_have_no_width(int members, double width, double range)
    {
        Product[] products =
            [new("energy", 0, new(2, 2)), new("flexibility", 0, new(2, 2 + width)), new("label", 0, new(0, width))];
        var bidders = Enumerable.Range(0, members)
            .Select(i => new Linear($"m{i}", new([1, 0, -range], [1, range, 0]), [3, 2.5, 0.5]));
        var rule = new MlcceRule();
        var outcome = Markets.Clear(products, [.. bidders], rule, rounds: 10, tolerance: 0);
        var networks = rule.Save(outcome, Markets.Token).Networks.Values;
        Assert.All(networks, network => Assert.True(network.Parameters.All(double.IsFinite)));
        Assert.Equal(2, outcome.Prices[0]);
    }

    [Fact]
    public void A_missed_round_is_not_learned_as_an_answer()
    {
        var rule = new MlcceRule();
        var auction = Play(rule, rounds: 8, answers: (round, member) => member > 1 || (member == 1 && round % 2 == 0));
        Assert.Equal(AuctionStatus.Open, auction.Status);
        Assert.Equal([0, 4, 8], rule.Model.Members[..3].Select(member => member.Answers.Count));
    }

    [Fact]
    public void Cancelling_stops_the_training()
    {
        var rule = new MlcceRule();
        Play(rule, rounds: 3, answers: (_, _) => true);
        Assert.Throws<OperationCanceledException>(() => rule.Model.Train(new(canceled: true)));
        Assert.Throws<OperationCanceledException>(
            () => rule.Model.Members[0].Train(new(), new PackageSearch(), new(canceled: true)));
    }

    private static Scenario Authors(string name) => ScenarioFile.Load(Repository.Instance(name));

    private static Auction Play(MlcceRule rule, int rounds, Func<int, int, bool> answers)
    {
        var auction = new Auction(new(Small.Products, Small.Members.Select(Member.Of)), rule, new() { Tolerance = 0 });
        for (var round = 0; round < rounds; round++)
        {
            foreach (var bidder in Small.Members)
            {
                var member = auction.Market.IndexOf(bidder.Name);
                auction.Pass(member);
                if (answers(round, member))
                {
                    auction.Submit(member, bidder.Respond(auction.Prices.AsSpan()).Package);
                }
            }

            auction.CloseRound(Markets.Token);
        }

        return auction;
    }

    private sealed record Linear(string Name, VolumeLimits Limits, double[] Worth) : IBidder
    {
        public void Answer(ReadOnlySpan<double> prices, Span<double> package)
        {
            for (var j = 0; j < package.Length; j++)
            {
                package[j] = prices[j] < Worth[j] ? Limits.Most[j] : Limits.Least[j];
            }
        }
    }
}
