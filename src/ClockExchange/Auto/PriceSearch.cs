namespace ClockExchange.Auto;

/// <summary>The next round's prices, and the totals of the mix that the match expects at them.</summary>
internal sealed record Proposal(ImmutableArray<double> Prices, Trade Trade);

/// <summary>Mixes all offers for the most estimated welfare, with prices held near the last, and proposes the duals.</summary>
internal sealed class PriceSearch(Market market, Offers offers, Matcher matcher, SearchTuning tuning)
{
    private readonly TrustRegion region = new([.. market.Products.Select(product => product.PriceRange)], tuning.FirstRadius);

    public Proposal Propose(Round round, CancellationToken cancellation)
    {
        var parties = offers.Parties(_ => true, cancellation);
        var box = region.Around(round.Prices);
        var selection = matcher.Propose(parties, box, cancellation);
        var prices = TrustRegion.Snap(selection.Prices, box);
        offers.Remember(parties, selection);
        region.Adapt(round.Prices, prices, leastRadius: tuning.Spread(round.Number + 1));

        var mixes = parties.Zip(selection.Weights, (party, weights) => party.Menu.Mix(weights));
        return new(prices, new(market, prices, mixes));
    }
}
