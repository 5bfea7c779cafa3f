using ClockExchange.Prosumers.Homes;
using ClockExchange.Tests.Prosumers.Homes.Physics;

namespace ClockExchange.Tests.Prosumers.Homes;

/// <summary>The market's targets come from earlier plans, so they often miss a corner of a home's cost by a hair.</summary>
public sealed class CloseCornerTests
{
    private const double Power = 1.25;
    private const double Efficiency = 0.95;

    [Fact]
    public void A_target_next_to_a_corner_leaves_the_answer_best()
    {
        // In the first home, two such targets cancel but for the last digit.
        foreach (var seed in Enumerable.Range(0, 20).Prepend(52544))
        {
            var (terms, quote) = Draw(seed);
            var home = new Household(terms);
            var package = new double[terms.Slots];
            Assert.Equal(0, home.Answer(quote, package));
            var utility = home.ValueOfAnswer(package) - quote.Cost(package);
            Near(HomeOracle.BestUtility(terms, quote)!.Value, utility, 1e-6, $"Seed {seed}.");
        }
    }

    private static (HouseholdTerms Terms, Quote Quote) Draw(int seed)
    {
        var random = new SeededRandom(seed);
        var dice = new Dice(random, Slots: 24, Hours: 1);
        var load = dice.Each(() => dice.Between(0, 1.5));
        var solar = dice.Each(() => dice.Maybe(0.4, 2));
        var below = dice.Each(() => dice.Chance(0.08) ? dice.Between(-0.03, 0) : dice.Between(0.01, 0.2));
        var battery = new Battery("battery", Capacity: 3, Power, Efficiency, Initial: 2, Final: 2);
        var terms = new HouseholdTerms(
            new RandomHomes(random).Day(dice.Slots),
            dice.Hours,
            [.. below.Select(price => new SupplierPrices(price - 0.01, 0.4))],
            [new Load("load", load), new Generator("solar", solar), battery]);

        // The battery rests, runs at full power, or takes a little in one slot and gives it back in another.
        var little = Math.Pow(10, dice.Between(-10, -8));
        double[] flows = [0, -Power, Power, little - Power, little, -little * Efficiency * Efficiency];
        var targets = load.Zip(solar, (used, made) => used - made + flows[random.Integer(0, flows.Length - 1)]);
        var above = below.Select(price => price + dice.Between(0, dice.Chance(0.3) ? 0.002 : 0.2));
        return (terms, new([.. targets], [.. below], [.. above]));
    }
}
