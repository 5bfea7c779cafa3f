using ClockExchange.Scenarios;
using ClockExchange.Studies.FullInformation;

namespace ClockExchange.Studies.Experiments;

/// <summary>Figure 2: what clearing energy before flexibility costs, by the error of the members' forecasts.</summary>
internal sealed class SequentialStudy : Study
{
    private const int Draws = 20;

    private static readonly int[] NoisePercents = [0, 5, 10, 20, 40, 60];
    private static readonly Measure Change =
        new("Welfare against the joint market", Measure.Share, "Forecast noise (%)", Display.Lines);

    public override string Name => "sequential";

    public override string Title => "Sequential against joint clearing";

    public override bool IsJoint => true;

    protected override (int Slots, int Members)[] Sizes => [(2, 6)];

    protected override IEnumerable<Observation> Observe(Scenario market, StudySettings settings, CancellationToken cancellation)
    {
        if (StrictOptimum.Find(market, cancellation) is not { Allocation.Welfare: var joint, Dual.Prices: var prices } optimum)
        {
            return [];
        }

        // Every level of noise scales the same draws. They follow from the market's prices, and so differ between markets.
        var fingerprint = string.Join(',', prices.Select(price => Invariant($"{price:G3}")));
        var seed = SeededRandom.For(settings.Seed, fingerprint).Integer(0, 1 << 30);
        var sequential = new SequentialMarket(optimum.Problem, prices);
        var series = $"{market.Products.Length} products, {market.Members.Length} members";
        return from percent in NoisePercents
               let welfare = Enumerable.Range(0, percent == 0 ? 1 : Draws)
                   .Average(draw => sequential.Clear(percent / 100.0, seed + draw, cancellation)?.Welfare)
               where welfare is not null
               select Change.Of(series, percent, Ratio.Of(welfare.Value - joint, joint));
    }
}
