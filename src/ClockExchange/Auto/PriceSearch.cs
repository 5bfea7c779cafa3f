namespace ClockExchange.Auto;

/// <summary>The next round's prices.</summary>
/// <param name="Prices">The prices.</param>
/// <param name="Trade">The totals of the mix that the match expects at them.</param>
/// <param name="ExpectedLoss">A guess at the bound on lost welfare that a closing round at them would give.</param>
internal sealed record Proposal(ImmutableArray<double> Prices, Trade Trade, double ExpectedLoss);

/// <summary>Mixes all offers for the most estimated welfare, with prices held near the last, and proposes the duals.</summary>
internal sealed class PriceSearch(Market market, Offers offers, Matcher matcher, SearchTuning tuning)
{
    /// <summary>The bound comes to about this share of the prices' last move, weighed by volume ranges.</summary>
    private const double LossPerMove = 0.1;

    private readonly TrustRegion region =
        new([.. market.Products.Select(product => product.PriceRange)], tuning.FirstRadius, tuning.Radii);

    public Proposal Propose(Round round, CancellationToken cancellation)
    {
        var parties = offers.Parties(cancellation);
        var shifting = Smoothing.Menus(market, tuning.Smoothing.After(round.Number - 1)).Select(menu => new Party([], [], menu));
        var box = region.Around(round.Prices);
        var selection = matcher.Propose([.. parties, .. shifting], box, cancellation);
        var prices = TrustRegion.Snap(selection.Prices, box);
        offers.Remember(parties, selection);
        region.Adapt(round.Prices, prices, leastRadius: tuning.LeastRadius * tuning.Spread(round.Number + 1));

        var mixes = parties.Zip(selection.Weights, (party, weights) => party.Menu.Mix(weights, prices.AsSpan()));
        var trade = new Trade(market, prices, mixes);

        // Smoothing leaves the real offers out of balance, so their deficit says nothing.
        return new(prices, trade, tuning.Smoothing.First > 0 ? LossPerMove * Move(round.Prices, prices) : trade.Deficit);
    }

    private double Move(ImmutableArray<double> from, ImmutableArray<double> to) =>
        to.Select((price, j) => Math.Abs(price - from[j]) * market.VolumeRange[j]).Sum();
}
