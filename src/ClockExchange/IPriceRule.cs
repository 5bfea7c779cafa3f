namespace ClockExchange;

/// <summary>
/// Chooses each round's prices, which the auction then projects onto the bands. A rule serves one auction at a time.
/// </summary>
public interface IPriceRule
{
    /// <summary>Begins an auction, and returns the prices of its first round.</summary>
    ImmutableArray<double> FirstPrices(Market market);

    /// <summary>Returns the prices that follow a round. It is called for every round but the last, in order.</summary>
    ImmutableArray<double> NextPrices(Market market, Round round, CancellationToken cancellation);
}
