namespace ClockExchange;

/// <summary>What differs between kinds of auction: the prices, when to stop, and who gets what. One serves one auction.</summary>
internal interface IMechanism
{
    static IMechanism For(Market market, IPriceRule rule, AuctionOptions options) => rule is AutoRule auto
        ? new Auto.AutoMechanism(market, auto, options, Auto.SearchTuning.For(market, auto.Edition))
        : new BestRoundMechanism(market, rule, options);

    Announcement Open();

    /// <summary>Takes in a closed round, and tells why to stop, or that the auction may stay open.</summary>
    AuctionStatus Take(Round round, CancellationToken cancellation);

    Announcement After(Round round, CancellationToken cancellation);

    /// <summary>Decides the awards, after the last round was taken in.</summary>
    Allocation Allocate();
}
