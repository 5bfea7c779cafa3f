using ClockExchange.Prosumers;
using ClockExchange.Scenarios;

namespace ClockExchange.Studies.Experiments;

/// <summary>The paper's claims that in a large market lying gains little, the fee is small, and few end below zero.</summary>
internal sealed class IncentivesStudy : Study
{
    private static readonly double[] Shadings = [0.03, 0.1, 0.3];

    private static readonly Measure Gain = Share("Largest member's gain from its best shading, over its turnover", Display.Lines);
    private static readonly Measure BlindGain =
        Share("Largest member's gain from shading by 10%, over its turnover", Display.TableOnly);
    private static readonly Measure Fee = Share("Unit fee, over the price", Display.Lines);
    private static readonly Measure Negative = Share("Members with negative utility", Display.Lines);
    private static readonly Measure MadeNegative = Share("Members negative only by the fee or the award", Display.TableOnly);

    public override string Name => "incentives";

    public override string Title => "Incentives by market size";

    protected override (int Slots, int Members)[] Sizes => [(6, 10), (6, 20), (6, 40), (6, 80), (6, 120)];

    protected override IEnumerable<Observation> Observe(Scenario market, StudySettings settings, CancellationToken cancellation)
    {
        var (members, largest) = (market.Members.Length, Largest(market));
        foreach (var rule in settings.Rules)
        {
            var truthful = settings.Clear(market, rule, cancellation);
            var prices = truthful.Outcome.Prices;
            var honest = truthful.Members[largest];
            var gains = Shadings
                .Select(shading => settings.Clear(Shaded(market, largest, shading), rule, cancellation).Members[largest])
                .Select(shaded => Ratio.Of(shaded.Utility - honest.Utility, Turnover(honest.Award, prices)))
                .ToList();
            var awards = truthful.Outcome.Awards;
            yield return Gain.Of(rule, members, Math.Max(0, gains.Max()));
            yield return BlindGain.Of(rule, members, gains[1]);
            yield return Fee.Of(
                rule, members, Ratio.Of(awards.Sum(award => award.Fee), awards.Sum(award => Turnover(award, prices))));
            yield return Negative.Of(rule, members, (double)truthful.WithNegativeUtility.Count() / members);

            // A load that must run can be below zero at the clearing prices themselves, whatever the mechanism does.
            var made = truthful.Members.Where((result, i) =>
                result.IsWorseOff && market.Members[i].Respond(prices.AsSpan()).Utility >= result.UtilityAlone).Count();
            yield return MadeNegative.Of(rule, members, (double)made / members);
        }
    }

    private static Measure Share(string name, Display display) => new(name, Measure.Share, "Members", display);

    /// <summary>The position of the member that can trade the most.</summary>
    private static int Largest(Scenario market) => market.Members.Index()
        .OrderBy(member => member.Item.Name, StringComparer.Ordinal)
        .MaxBy(member => Enumerable.Range(0, market.Products.Length).Sum(member.Item.Limits.Largest)).Index;

    private static Scenario Shaded(Scenario market, int member, double shading)
    {
        var liar =
            new Prosumer(market.Members[member].Name, new ShadingDevice(market.Members[member].Device, market.Products, shading));
        return market with { Members = market.Members.SetItem(member, liar) };
    }

    /// <summary>What a member buys and sells, both counted as positive, at the clearing prices.</summary>
    private static double Turnover(Award award, ImmutableArray<double> prices) =>
        award.Package.Zip(prices, (volume, price) => Math.Abs(volume * price)).Sum();
}
