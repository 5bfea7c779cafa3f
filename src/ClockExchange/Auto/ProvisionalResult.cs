namespace ClockExchange.Auto;

/// <summary>What would be settled if the auction ended now: the prices of the latest closing round, and the best awards found.</summary>
internal sealed class ProvisionalResult(Market market, Offers offers, Matcher matcher)
{
    private Round? closing;
    private Allocation? awards;

    public bool HasAwards => awards is not null;

    public Allocation Awards => awards ?? throw new InvalidOperationException("No awards have been sought yet.");

    public void CloseAt(Round round) => closing = round.WithoutPackages(round.Announcement);

    /// <summary>Whether more members answered this round than the closing round.</summary>
    public bool MissesMembersOf(Round round) => closing is not null && round.Silent < closing.Silent;

    /// <summary>The match among all offers so far, at the closing round's prices.</summary>
    public ClosingMatch Match(CancellationToken cancellation) =>
        new(market, offers, matcher, closing ?? throw new InvalidOperationException("No closing round was held."), cancellation);

    /// <summary>Seeks new awards, starting from the last.</summary>
    public void Improve(ClosingMatch match) => awards = match.Find(awards);
}
