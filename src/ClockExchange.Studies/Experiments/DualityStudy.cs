using ClockExchange.Scenarios;
using ClockExchange.Solvers;

namespace ClockExchange.Studies.Experiments;

/// <summary>Figure 3: how near one price for each product comes to clearing a market, by its size.</summary>
internal sealed class DualityStudy : Study
{
    private static readonly Measure Gap = new("Duality gap", Measure.Share, "Members", Display.LogarithmicLines);
    private static readonly Measure Imbalance =
        new("Imbalance index at the dual's prices", Measure.Share, "Members", Display.LogarithmicLines);
    private static readonly Measure Proven = new("Optima proven", Measure.Share, "Members", Display.TableOnly);

    public override string Name => "duality";

    public override string Title => "Duality gap and imbalance by market size";

    protected override (int Slots, int Members)[] Sizes => [(24, 10), (24, 20), (24, 40), (24, 80), (24, 120)];

    protected override IEnumerable<Observation> Observe(Scenario market, StudySettings settings, CancellationToken cancellation)
    {
        if (StrictOptimum.Find(market, cancellation) is not { Allocation: { } best, DualityGap: { } gap, Dual: { } dual } optimum)
        {
            return [];
        }

        var (problem, series, members) = (optimum.Problem, $"{market.Products.Length} products", market.Members.Length);
        return
        [
            Gap.Of(series, members, Ratio.Of(gap, best.Welfare)),
            Imbalance.Of(series, members, problem.Market.ImbalanceIndex(problem.ExcessDemand(dual.Packages))),
            Proven.Of(series, members, optimum.Status == SolveStatus.Optimal ? 1 : 0),
        ];
    }
}
