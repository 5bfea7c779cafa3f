using ClockExchange.Networks;

namespace ClockExchange.Protocol;

/// <summary>Turns a bidder's side of an auction into messages and back, alike for the server and for a member.</summary>
public static class Bids
{
    public static Registration ToRegistration(this IBidder bidder) => new(
        [.. bidder.Limits.Least],
        [.. bidder.Limits.Most],
        bidder.AcceptsMixes,
        bidder.Alone?.Package.ToArray(),
        bidder.CaresOnlyForCost,
        bidder.AnswersSteps,
        bidder.Alone?.Gap ?? 0,
        StatesMeter: bidder is IMeteredBidder);

    /// <exception cref="ArgumentException">The query has no prices, or its steps are none.</exception>
    public static Answer AnswerTo(this IBidder bidder, Query query)
    {
        var prices = query.TrialPrices ?? throw new ArgumentException("No round is open.", nameof(query));
        var package = new double[prices.Length];
        var quote = query.Steps?.ToQuote() ?? new([.. prices]);
        if (bidder is not IMeteredBidder metered || query.NetworkPrices is not { } networkPrices)
        {
            return new(package, bidder.Answer(quote, package));
        }

        var meter = new double[networkPrices.Length];
        return new(package, metered.Answer(quote, networkPrices, package, meter), meter);
    }

    /// <exception cref="ArgumentException">The lists differ in length, or a price steps down.</exception>
    public static Quote ToQuote(this PriceSteps steps) => new([.. steps.Target], [.. steps.Below], [.. steps.Above]);

    public static PriceSteps ToSteps(this Quote quote) => new([.. quote.Target], [.. quote.Below], [.. quote.Above]);
}
