using ClockExchange.Prosumers;
using ClockExchange.Prosumers.Homes;
using ClockExchange.Prosumers.Paper;
using ClockExchange.Scenarios;
using ClockExchange.Scenarios.Instances;
using ClockExchange.Studies;
using ClockExchange.Tests.Prosumers;
using ClockExchange.Tests.Prosumers.Homes;
using static ClockExchange.Tests.Core.Auto.AutoChecks;

namespace ClockExchange.Tests.Core.Auto;

public sealed class AutoRuleTests
{
    public static TheoryData<int, string> Batches => [(0, "auto"), (1, "auto"), (2, "auto"), (3, "auto"), (4, "auto-1")];

    [Theory]
    [MemberData(nameof(Batches))]
    public void Among_random_homes_the_bound_holds_awards_run_and_nobody_is_worse_off(int batch, string rule)
    {
        foreach (var seed in Enumerable.Range(1000 * batch, 25))
        {
            var random = new SeededRandom(seed);
            var scenario = new RandomHomes(random).Community(random.Integer(1, 6), random.Integer(1, 7));
            var rounds = random.Integer(0, 2) == 0 ? random.Integer(1, 2) : random.Integer(3, 18);
            var clearing = Clear(scenario, rounds, tolerance: seed % 2 == 0 ? 0 : null, rule);
            AssertSound(clearing, $"Seed {seed}.");
            foreach (var (member, result) in scenario.Members.Zip(clearing.Members))
            {
                HouseholdTests.AssertRuns((Household)member.Device, result.Home!.Plan, result.Award.Package, $"Seed {seed}.");
                Assert.True(result.Utility >= result.UtilityAlone - 1e-6, $"Seed {seed}: {member.Name} is worse off.");
            }
        }
    }

    [Theory]
    [MemberData(nameof(Batches))]
    public void Among_random_devices_the_bound_holds_and_credits_make_up_for_being_moved(int batch, string rule)
    {
        foreach (var seed in Enumerable.Range(1000 * batch, 25))
        {
            var random = new SeededRandom(seed);
            var slots = random.Integer(1, 5);
            var draw = new RandomDevices(random, slots);
            var members = Enumerable.Range(0, random.Integer(1, 9)).Select(i => new Prosumer(
                $"member-{i}",
                random.Integer(0, 3) switch { 0 => draw.Storage(discomfort: false), 1 => draw.Switch(), _ => draw.Trader() }));
            AssertSound(
                Clear(new("devices", [.. Bidder.Products(slots, -10, 60)], [.. members]), random.Integer(1, 15), 0, rule),
                $"Seed {seed}.");
        }
    }

    [Fact]
    public void An_award_is_the_stated_mix_of_the_members_own_offers()
    {
        var scenario = new RandomHomes(new(11)).Community(slots: 8, members: 12);
        var answers = scenario.Members.ToDictionary(
            member => member.Name, member => new List<double[]> { member.Alone!.Offer(scenario.Products) });
        var outcome = Drive(scenario, rounds: 12, (_, member, package) =>
        {
            answers[member].Add(package);
            return true;
        });
        Assert.Contains(outcome.Awards, award => award.Shares.Length > 1);
        foreach (var award in outcome.Awards)
        {
            Near(1, award.Shares.Sum(share => share.Weight), 1e-12);
            Near([.. award.Package.Select((_, j) =>
                award.Shares.Sum(share => share.Weight * answers[award.Name][share.Round][j]))], award.Package, 1e-12);
            Assert.True(award.Shares.Length == 1 || scenario.Members.Single(member => member.Name == award.Name).AcceptsMixes);
        }
    }

    [Fact]
    public void A_member_that_is_silent_at_the_close_trades_nothing_and_no_bound_is_claimed()
    {
        var scenario = new RandomHomes(new(11)).Community(slots: 8, members: 6);
        var outcome = Drive(scenario, rounds: 8, (round, member, _) => member switch
        {
            "home-0" => round < 2,
            "home-1" => false,
            "home-2" => round > 3 && round != 5,
            _ => true,
        });
        Assert.All(
            outcome.Awards[..2],
            award => Assert.True(award is { Shares: [], Payment: 0 } && award.Package.All(volume => volume == 0)));
        Assert.All(outcome.Awards[2].Shares, share => Assert.Contains(share.Round, (int[])[0, 4, 6, 7, 8]));
        Assert.Empty(Clearing.Evaluate(scenario, "auto", outcome).WithNegativeUtility);
        Assert.Empty(outcome.Inconsistent);
        Assert.Null(outcome.WelfareLossBound);
    }

    [Fact]
    public void A_member_that_misses_the_closing_round_and_comes_back_is_asked_again()
    {
        var scenario = InstanceGenerator.EnergyMarket(6, 10, seed: 1);
        var closing = Drive(scenario, rounds: 10, (_, _, _) => true).BestRound;
        var outcome = Drive(scenario, rounds: 10, (round, member, _) => round != closing || member != "Wind0");
        Assert.InRange(closing, 1, 8);
        Assert.All(outcome.Awards, award => Assert.NotEmpty(award.Shares));
        Assert.NotNull(outcome.WelfareLossBound);
    }

    [Fact]
    public void The_first_edition_gives_the_digits_of_the_first_release()
    {
        var clearing = Clear(InstanceGenerator.EnergyMarket(24, 10, seed: 3), rounds: 40, tolerance: null, "auto-1");
        Assert.Equal(25508.140460040315, clearing.Welfare);
        Assert.Equal(325.39017393799975, clearing.Outcome.WelfareLossBound);
    }

    [Fact]
    public void A_member_that_buys_more_as_prices_rise_is_reported_and_gets_no_credit()
    {
        IBidder[] bidders =
        [
            new Bidder("contrary", [0], [10], prices => [prices[0]]) { AcceptsMixes = true },
            new Bidder("seller", [-30], [0], prices => [-3 * prices[0]]) { AcceptsMixes = true },
            Bidder.Fixed("load", 4),
        ];
        var outcome = new Simulator { Options = new() { MaxRounds = 8, Tolerance = 0 } }
            .Run(Bidder.Products(1), bidders, new AutoRule(), TestContext.Current.CancellationToken);
        Assert.Equal(["contrary"], outcome.Inconsistent);
        Assert.Null(outcome.WelfareLossBound);
        Assert.Equal((0, outcome.Prices[0]), (outcome.Awards[0].Credit, outcome.Awards[0].Package[0]));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_member_that_answers_at_random_is_paid_nothing_for_being_moved_to_its_plan_alone(bool mixes)
    {
        var moved = 0;
        foreach (var seed in Enumerable.Range(0, 10))
        {
            var scenario = new RandomHomes(new(seed)).Community(slots: 8, members: 4);
            var random = new SeededRandom(seed);
            double[] Each(Func<double> volume) => [.. scenario.Products.Select(_ => volume())];
            var erratic = new Bidder("erratic", Each(() => -5), Each(() => 5), _ => Each(() => random.Uniform(-5, 5)))
            {
                AcceptsMixes = mixes,
                Alone = new(Each(() => 0), [.. scenario.Products.Select(product => product.Band)]),
            };
            var outcome = new Simulator { Options = new() { MaxRounds = 20, Tolerance = 0 } }
                .Run(scenario.Products, [erratic, .. scenario.Members], new AutoRule(), TestContext.Current.CancellationToken);
            var award = outcome.Awards[0];
            Assert.Equal(["erratic"], outcome.Inconsistent);
            Assert.Equal(0, award.Credit);
            Assert.True(award.Payment >= Vectors.Dot(outcome.Prices.AsSpan(), award.Package.AsSpan()) - 1e-12);
            moved += award.Shares.Count(share => share.Round == 0);
        }

        Assert.NotEqual(0, moved);
    }

    [Fact]
    public void Ten_identical_sellers_share_the_demand_evenly()
    {
        Prosumer[] sellers =
            [.. Enumerable.Range(0, 10).Select(i => new Prosumer($"seller-{i}", SlotTrader.Seller([2, 2], [20, 30])))];
        var clearing = Clear(
            new("twins", [.. Bidder.Products(2, 0, 80)], [.. sellers, new("buyer", SlotTrader.Buyer([7, 13], [70, 70]))]), 40);
        Assert.All(clearing.Members[..10], seller => Near([-0.7, -1.3], seller.Award.Package, 1e-6));
        Assert.All(clearing.Members[..10], seller => Near(clearing.Members[0].Award.Payment, seller.Award.Payment, 1e-9));
        Near((7 * 50) + (13 * 40), clearing.Welfare, 1e-6);
    }

    [Fact]
    public void Homes_without_flexibility_clear_at_the_edges_of_the_band_and_stop_early()
    {
        ImmutableArray<Product> day = [.. Bidder.Products(2, 0.1, 0.3)];
        Prosumer Home(string name, HomeDevice device) =>
            new(name, new Household(new(day, 1, [.. day.Select(product => product.Band)], [device])));
        var clearing = Clear(
            new("rigid", day, [Home("a", new Load("load", [3, 1])), Home("b", new Generator("solar", [2, 2]))]),
            40,
            tolerance: null);
        Assert.Equal([0.3, 0.1], clearing.Outcome.Prices);
        Assert.Equal((AuctionStatus.Converged, 0), (clearing.Outcome.Status, clearing.Outcome.WelfareLossBound));
        Assert.InRange(clearing.Outcome.Rounds.Length, 1, 6);
        Near([1.0, -0.8], [.. clearing.Members.Select(member => member.Home!.Cost)], 1e-12);
    }

    [Fact]
    public void A_herd_too_large_to_match_one_by_one_still_wins_the_saving()
    {
        ImmutableArray<Product> day = [.. Bidder.Products(6, 0.05, 0.3)];
        Household Home(params HomeDevice[] devices) => new(new(day, 1, [.. day.Select(product => product.Band)], [.. devices]));
        var (storing, sunny) = (
            Home(new Load("load", [0, 0, 0, 1, 1, 1]), new Battery("battery", 4, 4, 0.95, 0, 0)),
            Home(new Generator("solar", [1, 1, 1, 0, 0, 0])));
        var clearing = Clear(
            new("herd", day, [.. Enumerable.Range(0, 900).Select(i => new Prosumer($"home-{i}", i % 2 == 0 ? storing : sunny))]),
            20);
        Assert.Empty(clearing.WithNegativeUtility);
        Near(-450 * 3 * (1 - (0.95 * 0.95)) * 0.3, clearing.Welfare, 0.01);
    }

    [Fact]
    public void A_market_so_large_that_it_remembers_few_rounds_still_wins_the_saving_in_any_order()
    {
        ImmutableArray<Product> day = [.. Bidder.Products(24, 0.05, 0.3)];
        var random = new SeededRandom(1);
        double[] Profile(Func<int, double> mean) => [.. Enumerable.Range(0, 24).Select(h => mean(h) * random.Uniform(0.5, 1.5))];
        Prosumer Home(int number)
        {
            var load = new Load("load", Profile(_ => 0.5));
            var solar = new Generator("solar", Profile(h => Math.Max(0, 3.6 - (0.6 * Math.Abs(h - 12)))));
            var battery = new Battery("battery", random.Uniform(6, 14), 4, random.Uniform(0.9, 0.98), 3, 3);
            ImmutableArray<HomeDevice> devices = number % 2 == 0 ? [load, solar, battery] : [load];
            return new($"home-{number}", new Household(new(day, 1, [.. day.Select(product => product.Band)], devices)));
        }

        var town = new Scenario("town", day, [.. Enumerable.Range(0, 2100).Select(Home)]);
        var clearing = Clear(town, rounds: 20);
        var alone = clearing.Members.Sum(member => member.UtilityAlone);
        var dual = town.Members.Sum(member => member.Respond(clearing.Outcome.Prices.AsSpan()).Utility);
        Assert.InRange((clearing.Welfare - alone) / (dual - alone), 0.998, 1 + 1e-9);
        Assert.Empty(clearing.WithNegativeUtility);

        var reversed = new Simulator { Threads = 1, Options = new() { MaxRounds = 20, Tolerance = 0 } }
            .Run(day, [.. town.Members.Reverse()], new AutoRule { Threads = 1 }, TestContext.Current.CancellationToken);
        Assert.Equal(clearing.Outcome.Awards.Select(award => award.Payment), reversed.Awards.Select(award => award.Payment));
    }

    [Fact]
    public void More_rounds_than_it_remembers_do_no_harm() =>
        AssertSound(Clear(new RandomHomes(new(3)).Community(slots: 4, members: 5), rounds: 100), "");

    [Fact]
    public void Called_by_another_rule_it_proposes_prices_that_balance()
    {
        var scenario = InstanceGenerator.EnergyMarket(24, 120, seed: 1);
        var outcome = new Simulator()
            .Run(scenario.Products, scenario.Members, new Wrapper(new AutoRule()), TestContext.Current.CancellationToken);
        Assert.Equal(AuctionStatus.Converged, outcome.Status);
        Assert.InRange(outcome.Rounds.Length, 2, 6);
    }

    /// <summary>Runs the auction by hand. The last argument sees each answer, and says whether it is sent.</summary>
    private static Outcome Drive(Scenario scenario, int rounds, Func<int, string, double[], bool> sends)
    {
        var auction = new Auction(
            new(scenario.Products, scenario.Members.Select(Member.Of)),
            new AutoRule(),
            new() { MaxRounds = rounds, Tolerance = 0 });
        while (auction.Outcome is null)
        {
            foreach (var member in scenario.Members)
            {
                var seat = auction.Market.IndexOf(member.Name);
                var package = new double[scenario.Products.Length];
                var gap = member.Answer(auction.QuoteFor(seat), package);
                auction.Pass(seat);
                if (sends(auction.Rounds.Count + 1, member.Name, package))
                {
                    auction.Submit(seat, package, gap);
                }
            }

            auction.CloseRound(TestContext.Current.CancellationToken);
        }

        return auction.Outcome;
    }

    private sealed class Wrapper(IPriceRule rule) : IPriceRule
    {
        public ImmutableArray<double> FirstPrices(Market market) => rule.FirstPrices(market);

        public ImmutableArray<double> NextPrices(Market market, Round round, CancellationToken cancellation) =>
            rule.NextPrices(market, round, cancellation);
    }
}
