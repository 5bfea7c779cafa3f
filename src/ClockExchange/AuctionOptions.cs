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

    /// <summary>The imbalance index at which the auction stops early. With 0 it uses every round.</summary>
    public double Tolerance
    {
        get;
        init => field = value >= 0
            ? value
            : throw new ArgumentOutOfRangeException(nameof(Tolerance), value, "The tolerance must be 0 or more.");
    } = 0.01;
}
