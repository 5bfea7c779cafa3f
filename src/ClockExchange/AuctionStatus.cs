namespace ClockExchange;

/// <summary>Whether an auction runs, and why it ended.</summary>
public enum AuctionStatus
{
    /// <summary>A round is open for answers.</summary>
    Open,

    /// <summary>A round met the tolerance.</summary>
    Converged,

    /// <summary>The rounds ran out, and the best allocation found was awarded.</summary>
    RoundLimit,

    /// <summary>The auction was called off, and nothing was awarded.</summary>
    Cancelled,

    /// <summary>No allocation was found that fits the network, and the one that overloads it least was awarded.</summary>
    Overloaded,

    /// <summary>More rounds brought no better allocation, and the best found was awarded. The tolerance is not proven.</summary>
    Stalled,
}
