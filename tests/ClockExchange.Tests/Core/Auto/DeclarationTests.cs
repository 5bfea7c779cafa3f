using ClockExchange.Prosumers;
using ClockExchange.Scenarios;
using ClockExchange.Solvers;
using ClockExchange.Studies;
using ClockExchange.Tests.Prosumers;
using ClockExchange.Tests.Prosumers.Homes;
using static ClockExchange.Tests.Core.Auto.AutoChecks;

namespace ClockExchange.Tests.Core.Auto;

/// <summary>What members may say beside their packages: that they care only for cost, answer steps, or may be off.</summary>
public sealed class DeclarationTests
{
    [Fact]
    public void Homes_on_a_flat_tariff_prove_their_optimum_early_and_draw_no_credit()
    {
        using var street = new Street { Slot = "1h" };
        var sun = Street.List(Enumerable.Range(0, 24).Select(h => Math.Max(0, 4 - (0.7 * Math.Abs(h - 13)))));
        var result = Run.Json("clear", street.Write(
            Street.Home("a", Street.Load("0.5"), $"{{type: solar, profile: {sun}}}"),
            Street.Home("b", Street.Load("0.6"), "{type: battery, capacity: 10, power: 5, initial: 2}"),
            Street.Home("c", Street.Load("0.4"), "{type: ev, arrival: \"08:00\", departure: \"20:00\", energy: 9, power: 7}")));
        var saved = result.Items("members").Sum(member => member.Number("costAlone") - member.Number("cost"));
        Assert.Equal("converged", result.Text("status"));
        Assert.InRange(result.Items("rounds").Length, 1, 15);
        Assert.InRange(result.Items("members").Sum(member => member.Number("credit")), 0, 0.01 * saved);
    }

    [Fact]
    public void A_member_whose_answers_show_that_it_cares_for_more_than_cost_is_inconsistent()
    {
        var scenario = new RandomHomes(new(11)).Community(slots: 8, members: 4);
        double[] Each(double volume) => [.. scenario.Products.Select(_ => volume)];
        var buyer = new Bidder("buyer", Each(0), Each(9), prices => [.. prices.Select(price => Math.Clamp(4 - (9 * price), 0, 9))]);
        Outcome Declaring(bool onlyCost) =>
            RunAuction(scenario, [new Wrapped(buyer) { CaresOnlyForCost = onlyCost }, .. scenario.Members]);
        Assert.Empty(Declaring(false).Inconsistent);
        Assert.Equal(["buyer"], Declaring(true).Inconsistent);
        Assert.Equal(0, Declaring(true).Awards[0].Credit);
    }

    [Fact]
    public void Rough_answers_that_state_their_gap_stay_consistent_and_within_the_bound()
    {
        var caught = 0;
        foreach (var seed in Enumerable.Range(0, 20))
        {
            var scenario = new RandomHomes(new(seed)).Community(slots: 6, members: 4);
            Outcome Stating(bool gaps) =>
                RunAuction(scenario, [.. scenario.Members.Select(home => Rough(home, scenario, seed, gaps))]);
            var clearing = Clearing.Evaluate(scenario, "auto", Stating(true));
            AssertSound(clearing, $"Seed {seed}.");
            Assert.Empty(clearing.WithNegativeUtility);
            caught += Stating(false).Inconsistent.Length;
        }

        Assert.NotEqual(0, caught);
    }

    [Fact]
    public void A_huge_gap_gets_a_member_no_better_price_than_one_at_which_it_answered()
    {
        var scenario = new RandomHomes(new(2)).Community(slots: 8, members: 4);
        var random = new SeededRandom(1);
        double[] Each(Func<double> volume) => [.. scenario.Products.Select(_ => volume())];
        List<double> costs = [0];
        double[] Answer(double[] prices)
        {
            var package = Each(() => random.Uniform(-5, 5));
            costs.Add(Vectors.Dot(prices, package));
            return package;
        }

        var erratic = new Bidder("erratic", Each(() => -5), Each(() => 5), Answer)
        {
            Alone = new(Each(() => 0), [.. scenario.Products.Select(product => product.Band)]) { Gap = 1e3 },
        };
        var award = RunAuction(scenario, [new Wrapped(erratic) { Gap = (_, _) => 1e3 }, .. scenario.Members]).Awards[0];
        var atClearingPrices = award.Payment - award.Fee - award.ImportCharge + award.Credit;
        Assert.InRange(award.Credit, 0, Math.Max(0, atClearingPrices - costs[Assert.Single(award.Shares).Round]) + 1e-9);
    }

    [Theory]
    [InlineData(-1)]
    [InlineData(double.NaN)]
    [InlineData(double.PositiveInfinity)]
    public void A_gap_that_is_no_amount_is_refused(double gap)
    {
        var auction = new Auction(new(Bidder.Products(1), [Member.Of(Bidder.Fixed("a", 1))]), new AutoRule());
        Assert.Contains("'a' stated a gap", Assert.Throws<ArgumentException>(() => auction.Submit(0, [1], gap)).Message);
    }

    [Fact]
    public void A_device_answers_a_stepped_quote_as_well_as_a_general_solver()
    {
        foreach (var seed in Enumerable.Range(0, 120))
        {
            var random = new SeededRandom(seed);
            var slots = random.Integer(1, 6);
            var draw = new RandomDevices(random, slots);
            IDevice device = (seed % 3) switch { 0 => draw.Storage(discomfort: false), 1 => draw.Switch(), _ => draw.Trader() };
            var below = draw.Prices();
            var quote = new Quote(
                [.. below.Select(_ => random.Uniform(-12, 12))], [.. below], [.. below.Select(low => low + random.Integer(0, 30))]);
            var package = new double[slots];
            Assert.Equal(0, device.Answer(quote, package));
            Near(BestUtility(device, quote), device.Value(package) - quote.Cost(package), 1e-6, $"Seed {seed}.");
        }
    }

    private static double BestUtility(IDevice device, Quote quote)
    {
        var model = new Model();
        foreach (var (j, volume) in device.AddTo(model).Index())
        {
            var beyond = model.Continuous(0, 1e3);
            model.AtMost(volume - quote.Target[j], beyond);
            var step = quote.Above[j] - quote.Below[j];
            model.Gain(-(quote.Below[j] * volume) - (step * (beyond - Math.Max(0, -quote.Target[j]))));
        }

        return Highs.Solve(model).Objective;
    }

    private static Outcome RunAuction(Scenario scenario, IBidder[] bidders) =>
        new Simulator { Options = new() { MaxRounds = 14, Tolerance = 0 } }
            .Run(scenario.Products, bidders, new AutoRule(), TestContext.Current.CancellationToken);

    /// <summary>A home that plans for prices which are a little off, as long as that beats its plan alone.</summary>
    private static Wrapped Rough(Prosumer home, Scenario scenario, int seed, bool statesGaps)
    {
        var random = SeededRandom.For(seed, home.Name);
        double Utility(ReadOnlySpan<double> prices, double[] package) =>
            home.Device.ValueOfAnswer(package) - Vectors.Dot(prices, package);
        double[] Answer(double[] prices)
        {
            var rough = home.Respond([.. prices.Select((price, j) =>
                scenario.Products[j].PriceRange.Clamp(price + random.Uniform(-0.03, 0.03)))]).Package;
            var alone = Math.Max(Utility(prices, home.Alone!.Offer(scenario.Products)), Utility(prices, new double[prices.Length]));
            return Utility(prices, rough) >= alone ? rough : home.Respond(prices).Package;
        }

        return new(new Bidder(home.Name, [.. home.Limits.Least], [.. home.Limits.Most], Answer) { Alone = home.Alone })
        {
            CaresOnlyForCost = home.CaresOnlyForCost,
            Gap = (prices, package) => statesGaps ? Math.Max(0, home.Respond(prices).Utility - Utility(prices, package)) : 0,
        };
    }

    private sealed class Wrapped(IBidder bidder) : IBidder
    {
        public string Name => bidder.Name;

        public VolumeLimits Limits => bidder.Limits;

        public PlanAlone? Alone => bidder.Alone;

        public bool CaresOnlyForCost { get; init; }

        public Func<double[], double[], double> Gap { get; init; } = (_, _) => 0;

        public void Answer(ReadOnlySpan<double> prices, Span<double> package) => bidder.Answer(prices, package);

        public double Answer(Quote quote, Span<double> package)
        {
            bidder.Answer(quote.Above.AsSpan(), package);
            return Gap([.. quote.Above], package.ToArray());
        }
    }
}
