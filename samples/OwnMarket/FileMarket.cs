using ClockExchange;
using ClockExchange.Simulation;

namespace OwnMarket;

internal static class FileMarket
{
    public static void Run(string path)
    {
        var market = SimulatedMarket.Load(path);
        var bound = market.WelfareBound();
        Console.WriteLine($"{market.Bidders.Count} members trade {market.Products.Length} products");
        foreach (var rule in new IPriceRule[] { new BisectionRule(), new CceRule(), new AutoRule() })
        {
            var outcome = new Simulator().Run(market.Products, market.Bidders, rule);
            Console.WriteLine($"{rule.GetType().Name} reaches {market.Welfare(outcome) / bound:P0} of the welfare bound");
        }
    }
}
