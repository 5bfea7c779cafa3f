using ClockExchange.Scenarios;
using ClockExchange.Studies.FullInformation;

namespace ClockExchange.Studies.Experiments;

/// <summary>The paper's welfare problem, limited by work and not by time, so that a seed repeats its result.</summary>
internal static class StrictOptimum
{
    private const int Nodes = 1000;

    /// <summary>Past this many members times products a proof takes too long, and the best allocation found must do.</summary>
    private const int Provable = 1000;

    public static Optimum Find(Scenario market, CancellationToken cancellation) => Optimum.Find(
        new(market, Balance.Strict, threads: 1),
        new(double.PositiveInfinity, cancellation),
        market.Members.Length * market.Products.Length <= Provable ? Nodes : 0);
}
