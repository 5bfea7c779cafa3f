using ClockExchange;
using ClockExchange.Learning;

namespace OwnMarket;

internal static class TwoTraders
{
    public static void Run()
    {
        // Two slots. The grid pays 0.05 EUR for a kWh, and charges 0.40.
        Product[] products = [new("energy", 0, new(0.05, 0.40)), new("energy", 1, new(0.05, 0.40))];
        IBidder[] bidders =
        [
            new Trader("bakery", worth: 0.30, least: [0, 0], most: [20, 20]),
            new Trader("roof", worth: 0.10, least: [-15, -4], most: [0, 0]),
        ];

        var simulator = new Simulator { Options = new() { MaxRounds = 30, Tolerance = 0 } };
        var outcome = simulator.Run(products, bidders, new BisectionRule());
        foreach (var award in outcome.Awards)
        {
            Console.WriteLine($"{award.Name} gets {Show(award.Package)} kWh and pays {award.Payment:F2} EUR");
        }

        foreach (var rule in new IPriceRule[] { new BisectionRule(), new AutoRule(), new MlcceRule() })
        {
            var prices = simulator.Run(products, bidders, rule).Prices;
            Console.WriteLine($"{rule.GetType().Name} clears at {Show(prices)} EUR/kWh");
        }
    }

    private static string Show(IEnumerable<double> numbers) => string.Join(" and ", numbers.Select(number => $"{number:F2}"));
}
