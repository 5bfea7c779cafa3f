namespace ClockExchange.Auto;

/// <summary>Compares the bound on lost welfare with what the local trade saves against the grid's prices.</summary>
internal sealed class StoppingTest(Market market, double tolerance)
{
    /// <summary>So small that stopping early never costs a noticeable part of the saving.</summary>
    public const double DefaultTolerance = 0.0005;

    /// <summary>This sliver of the grid's trade counts, so that a market without local trade stops despite rounding.</summary>
    private const double GridShare = 1e-6;

    public bool UsesEveryRound => tolerance == 0;

    public bool Passes(Allocation allocation) => !allocation.IsOverloaded
        && Passes(Trade.Of(market, allocation), allocation.Allotments.Sum(each => each.Credit) + allocation.UnusedRoom);

    public bool Passes(Trade trade, double credits)
    {
        double Volume(int j) => Math.Min(trade.Bought[j], trade.Sold(j)) + (GridShare * Math.Abs(trade.Remainder[j]));
        var saved = market.Products.Select((product, j) => product.PriceRange.Width * Volume(j)).Sum();
        return !UsesEveryRound && trade.Deficit + credits <= tolerance * saved;
    }
}
