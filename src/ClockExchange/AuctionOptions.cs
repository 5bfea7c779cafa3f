namespace ClockExchange;

/// <summary>When an auction stops.</summary>
public sealed record AuctionOptions
{
    /// <summary>The most package queries that any member is asked; at least 1.</summary>
    public int MaxRounds
    {
        get;
        init => field = value >= 1
            ? value
            : throw new ArgumentOutOfRangeException(nameof(MaxRounds), value, "An auction needs at least one round.");
    } = 40;

    /// <summary>How good a result stops the auction early, or null for the rule's default. With 0 it uses every round.</summary>
    /// <remarks>
    /// For a plain price rule it is the imbalance index, by default 0.01. For the auto rule it is the bound on the welfare lost,
    /// as a share of what the market saves: by default 0.004 where most members have a plan alone, and else 0.0005.
    /// </remarks>
    public double? Tolerance
    {
        get;
        init => field = value is null or >= 0
            ? value
            : throw new ArgumentOutOfRangeException(nameof(Tolerance), value, "The tolerance must be 0 or more.");
    }
}
