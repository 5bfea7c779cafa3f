namespace ClockExchange.Networks;

/// <summary>
/// A bidder whose meter may carry more than its package, since it has a supplier of its own. Any other bidder's package is taken
/// to be its whole flow, and the network's price is added to the prices that it is asked at.
/// </summary>
public interface IMeteredBidder : IBidder
{
    /// <summary>Writes the package that it wants most, and the flow through its meter that goes with it.</summary>
    /// <param name="quote">The prices of the products.</param>
    /// <param name="networkPrices">For each slot, what it pays on each kWh of net flow, whoever supplies that.</param>
    /// <param name="package">Zeros on entry. Takes the volume of each product.</param>
    /// <param name="meter">Zeros on entry. Takes the net kWh of each slot, within its limits for energy.</param>
    /// <returns>The gap, as for <see cref="IBidder.Answer(Quote, Span{double})"/>.</returns>
    double Answer(Quote quote, ReadOnlySpan<double> networkPrices, Span<double> package, Span<double> meter);
}
