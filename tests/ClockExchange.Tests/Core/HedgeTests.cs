using ClockExchange.Studies;

namespace ClockExchange.Tests.Core;

public sealed class HedgeTests
{
    private static readonly ImmutableArray<Product> Products = [.. Bidder.Products(2)];

    public static TheoryData<string> Rules => [.. PriceRules.All.Keys];

    [Fact]
    public void It_asks_for_the_volume_that_the_error_exceeds_with_the_chance_that_the_price_implies()
    {
        var random = new SeededRandom(1);
        double[][] errors = [.. Enumerable.Range(0, 4000).Select(_ => new[] { random.Uniform(-2, 6), random.Uniform(-1, 1) })];
        var package = new double[2];
        Hedge.Learn(Products, errors, [])!.Answer([2.5, 9], package);
        Assert.Equal(0.25, errors.Average(error => error[0] > package[0] ? 1.0 : 0), tolerance: 0.02);
        Assert.Equal(0.9, errors.Average(error => error[1] > package[1] ? 1.0 : 0), tolerance: 0.02);
    }

    [Fact]
    public void Without_two_days_or_without_any_error_there_is_none()
    {
        Assert.Null(Hedge.Learn(Products, [], []));
        Assert.Null(Hedge.Learn(Products, [[1, 2]], [[3, 4]]));
        Assert.Null(Hedge.Learn(Products, [[0, 0], [0, 0]], []));
    }

    [Fact]
    public void Before_the_first_auctions_the_scatter_of_the_meters_stands_in_and_gaps_are_passed_over()
    {
        var limits = Hedge.Learn(Products, [], [[101, 50], [99, double.NaN], [double.NaN, double.NaN]])!.Limits;
        Assert.Equal(Math.Sqrt(3 * 8), limits.Most[0], 1e-4);
        Assert.Equal(-limits.Most[0], limits.Least[0], 1e-9);
        Assert.Equal(0, limits.Range(1));
    }

    [Theory]
    [MemberData(nameof(Rules))]
    public void Under_every_rule_the_price_is_the_one_expected_after_delivery(string rule)
    {
        // With errors from -4 to 4, a shortage of 2 stays one in 75% of the cases, and a surplus of 1 turns into one in 37.5%.
        var hedge = new Hedge(Products, new([-4, -4], [4, 4]));
        var simulator = new Simulator { Options = new() { MaxRounds = 30, Tolerance = 0 } };
        IBidder[] bidders = [Bidder.Fixed("homes", 2, -1), hedge];
        var outcome = simulator.Run(Products, bidders, PriceRules.All[rule](new()), TestContext.Current.CancellationToken);
        Assert.Equal(7.5, outcome.Prices[0], tolerance: 0.25);
        Assert.Equal(3.75, outcome.Prices[1], tolerance: 0.25);
    }
}
