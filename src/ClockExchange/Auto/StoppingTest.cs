namespace ClockExchange.Auto;

/// <summary>Compares the bound on lost welfare with what the market saves.</summary>
/// <param name="market">The market.</param>
/// <param name="tolerance">The share of the saving that may be lost.</param>
/// <param name="byGains">
/// Whether the saving is what members provably gain against their plans alone, and not what the local trade saves against the
/// grid's prices. The latter counts trades that homes would not make without the market, and so overstates it.
/// </param>
internal sealed class StoppingTest(Market market, double tolerance, bool byGains)
{
    /// <summary>This sliver of the grid's trade counts, so that a market without local trade stops despite rounding.</summary>
    private const double GridShare = 1e-6;

    /// <summary>A gain below this share of what may be lost is not worth a round.</summary>
    private const double NegligibleShare = 0.1;

    public bool UsesEveryRound => tolerance == 0;

    public bool Passes(Allocation allocation)
    {
        var trade = Trade.Of(market, allocation);
        var loss = trade.Deficit + (allocation.Regret + allocation.UnusedRoom);
        return !UsesEveryRound && !allocation.IsOverloaded && loss <= Allowed(allocation, trade);
    }

    /// <summary>Whether a loss would pass, beside a trade that is not yet an allocation.</summary>
    public bool Passes(Trade trade, double loss) => !UsesEveryRound && loss <= tolerance * SavedAgainstGrid(trade);

    public double Negligible(Allocation allocation) => NegligibleShare * Allowed(allocation, Trade.Of(market, allocation));

    private double Allowed(Allocation allocation, Trade trade)
    {
        if (!byGains)
        {
            return tolerance * SavedAgainstGrid(trade);
        }

        var prices = allocation.Closing.Prices;
        var gains = allocation.Allotments.Sum(allotment =>
            allotment.Worth is { } worth ? worth - Vectors.Dot(prices.AsSpan(), allotment.Package.AsSpan()) : 0);
        return tolerance * Math.Max(gains - trade.Deficit, Sum(j => GridShare * Math.Abs(trade.Remainder[j])));
    }

    private double SavedAgainstGrid(Trade trade) =>
        Sum(j => Math.Min(trade.Bought[j], trade.Sold(j)) + (GridShare * Math.Abs(trade.Remainder[j])));

    private double Sum(Func<int, double> volume) =>
        market.Products.Select((product, j) => product.PriceRange.Width * volume(j)).Sum();
}
