namespace ClockExchange;

/// <summary>All that the market knows of a participant before its first answer.</summary>
/// <param name="Name">A name that no other member has.</param>
/// <param name="Limits">The volumes that its answers stay within.</param>
public sealed record Member(string Name, VolumeLimits Limits)
{
    /// <inheritdoc cref="IBidder.AcceptsMixes"/>
    public bool AcceptsMixes { get; init; }

    /// <inheritdoc cref="IBidder.Alone"/>
    public PlanAlone? Alone { get; init; }

    /// <inheritdoc cref="IBidder.CaresOnlyForCost"/>
    public bool CaresOnlyForCost { get; init; }

    /// <inheritdoc cref="IBidder.AnswersSteps"/>
    public bool AnswersSteps { get; init; }

    internal static Member Of(IBidder bidder) => new(bidder.Name, bidder.Limits)
    {
        AcceptsMixes = bidder.AcceptsMixes,
        Alone = bidder.Alone,
        CaresOnlyForCost = bidder.CaresOnlyForCost,
        AnswersSteps = bidder.AnswersSteps,
    };
}
