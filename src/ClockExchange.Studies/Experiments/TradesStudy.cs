using ClockExchange.Scenarios;

namespace ClockExchange.Studies.Experiments;

/// <summary>Figure 1: who trades what in the joint market's equilibrium, and how near each rule comes to it.</summary>
internal sealed class TradesStudy : Study
{
    private const string Volumes = "kWh or kW bought";

    private static readonly Measure First = new("Trade in the first market", Volumes, "Product", Display.StackedBars);
    private static readonly Measure Trade = new("Trade over all markets", Volumes, "Product", Display.Bars);
    private static readonly Measure PriceError =
        new("Largest distance from an equilibrium price", "money", "Size", Display.TableOnly);
    private static readonly Measure Loss = new("Welfare lost", Measure.Share, "Size", Display.TableOnly);

    public override string Name => "trades";

    public override string Title => "Who trades what in the joint market";

    public override bool IsJoint => true;

    protected override (int Slots, int Members)[] Sizes => [(2, 6)];

    protected override IEnumerable<Observation> Observe(Scenario market, StudySettings settings, CancellationToken cancellation)
    {
        if (StrictOptimum.Find(market, cancellation) is not { Allocation: { } best, Dual.Prices: var prices } optimum)
        {
            yield break;
        }

        foreach (var (member, package) in optimum.Problem.Members.Zip(best.Packages))
        {
            foreach (var (product, volume) in market.Products.Zip(package))
            {
                yield return Trade.Of(member.Name, product.Name, volume);
            }
        }

        foreach (var rule in settings.Rules)
        {
            var clearing = settings.Clear(market, rule, cancellation);
            yield return PriceError.Of(
                rule, SizeOf(market), prices.Zip(clearing.Outcome.Prices).Max(pair => Math.Abs(pair.First - pair.Second)));
            yield return Loss.Of(rule, SizeOf(market), Ratio.Of(best.Welfare - clearing.Welfare, best.Welfare));
        }
    }

    protected override IEnumerable<Observation> Complete(Observation[] observations) => observations
        .Where(each => each.Measure == Trade && each.Market == observations[0].Market)
        .Select(each => each with { Measure = First })
        .Concat(observations);
}
