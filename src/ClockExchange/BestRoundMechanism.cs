namespace ClockExchange;

/// <summary>The paper's mechanism: a rule moves one price list for all, and the answers of the best round are awarded.</summary>
internal sealed class BestRoundMechanism(Market market, IPriceRule rule, AuctionOptions options) : IMechanism
{
    /// <summary>The imbalance index by which the paper compares its rules.</summary>
    public const double DefaultTolerance = 0.01;

    private Round? best;

    public Announcement Open() => Announce(rule.FirstPrices(market));

    public AuctionStatus Take(Round round, CancellationToken cancellation)
    {
        // Silence balances trivially, so it must not make a round look good.
        if (best is null || (round.Silent, round.ImbalanceIndex).CompareTo((best.Silent, best.ImbalanceIndex)) < 0)
        {
            best = round;
        }

        var tolerance = options.Tolerance ?? DefaultTolerance;
        var isGoodEnough = tolerance > 0 && best.ImbalanceIndex <= tolerance && best.Silent < market.Members.Length;
        return isGoodEnough ? AuctionStatus.Converged : AuctionStatus.Open;
    }

    public Announcement After(Round round, CancellationToken cancellation) =>
        Announce(rule.NextPrices(market, round, cancellation));

    public Allocation Allocate()
    {
        var round = best ?? throw new InvalidOperationException("No round has closed.");
        ImmutableArray<Share> whole = [new(round.Number, 1)];
        var answers = market.Members.Select((_, i) =>
            new Allotment([.. round.Package(i)], round.Answered(i) ? whole : []) { Regret = round.Gap(i) });
        return new(round, [.. answers]) { FeeByProduct = true };
    }

    private Announcement Announce(ImmutableArray<double> prices) =>
        prices.IsDefault || prices.Length != market.Products.Length || prices.Any(double.IsNaN)
            ? throw new InvalidOperationException(
                $"The price rule must give a number for each of the {market.Products.Length} products.")
            : new(market.Project(prices));
}
