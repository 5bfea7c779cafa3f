using ClockExchange.Scenarios;
using ClockExchange.Scenarios.Instances;

namespace ClockExchange.Tests.Learning;

internal static class Markets
{
    public static CancellationToken Token => TestContext.Current.CancellationToken;

    public static Scenario Generated(int slots, int members) => InstanceGenerator.EnergyMarket(slots, members, seed: 0);

    public static Outcome Clear(Scenario scenario, IPriceRule rule, int rounds = 40, double tolerance = 0.01) =>
        Clear(scenario.Products, scenario.Members, rule, rounds, tolerance);

    public static Outcome Clear(
        IEnumerable<Product> products, IReadOnlyCollection<IBidder> bidders, IPriceRule rule, int rounds, double tolerance) =>
        new Simulator { Options = new() { MaxRounds = rounds, Tolerance = tolerance } }.Run(products, bidders, rule, Token);
}
