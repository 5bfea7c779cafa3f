using ClockExchange.Learning;
using ClockExchange.Prosumers;
using ClockExchange.Prosumers.Homes;

namespace ClockExchange.Tests.Learning;

public sealed class MlcceHomesTests
{
    private const int Slots = 96;

    [Fact]
    public void Quarter_hourly_homes_do_better_than_with_cce_and_start_warm_under_another_tariff()
    {
        var rule = new MlcceRule();
        var today = Clear(day: 1, new(0.05, 0.25), rule);
        var saved = rule.Save(today, Markets.Token);
        var cold = Clear(day: 2, new(0.08, 0.35), new MlcceRule());
        var warm = Clear(day: 2, new(0.08, 0.35), new MlcceRule { WarmStart = saved });

        // The grid serves the night at any price in the band, so the index stays far from 0 and is judged by comparison.
        Assert.InRange(today.ImbalanceIndex, 0, Clear(day: 1, new(0.05, 0.25), new CceRule()).ImbalanceIndex);
        Assert.InRange(warm.Rounds[0].ImbalanceIndex, 0, 1.1 * cold.ImbalanceIndex);
    }

    private static Outcome Clear(int day, PriceBand tariff, IPriceRule rule)
    {
        ImmutableArray<Product> products = [.. Enumerable.Range(0, Slots).Select(h => new Product("energy", h, tariff))];
        var random = new SeededRandom(day);
        var homes = Enumerable.Range(0, 24).Select(i =>
        {
            var peak = random.Uniform(0.5, 1.5) * (i % 2);
            HomeDevice[] devices =
            [
                new Load("load", [.. RandomNetworks.Numbers(random, Slots, 0.05, 0.3)]),
                new Generator(
                    "solar", [.. products.Select(product => peak * Math.Max(0, -double.CosPi(2.0 * product.Slot / Slots)))]),
                new Battery("battery", 5 + i, 3, 0.95, 2, 2),
            ];
            var terms =
                new HouseholdTerms(products, 0.25, [.. products.Select(_ => tariff)], [.. devices[..(i % 3 == 0 ? 3 : 2)]]);
            return new Prosumer($"home-{i}", new Household(terms));
        });
        return Markets.Clear(products, [.. homes], rule, rounds: 12, tolerance: 0);
    }
}
