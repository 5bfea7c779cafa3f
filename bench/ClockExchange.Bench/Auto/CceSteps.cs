using ClockExchange.Scenarios;
using ClockExchange.Studies;

namespace ClockExchange.Bench.Auto;

/// <summary>CCE at other base steps than its default, so that it can be compared at its best.</summary>
internal static class CceSteps
{
    /// <summary>Shares of the default step: from 1/32 to 2, each √2 times the last.</summary>
    public static readonly double[] Shares = [.. Enumerable.Range(-10, 13).Select(power => Math.Pow(2, power / 2.0))];

    public static Clearing Clear(Scenario market, double share, int rounds)
    {
        var step = share * new CceRule().BaseStep(new(market.Products, market.Members.Select(Member.Of)));
        return Clearing.Run(market, "cce", new(Step: step), new() { Options = new() { MaxRounds = rounds, Tolerance = 0 } });
    }
}
