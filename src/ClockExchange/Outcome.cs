namespace ClockExchange;

/// <summary>The settled result of an auction. It holds no welfare, since the market knows no values.</summary>
public sealed class Outcome
{
    internal Outcome()
    {
    }

    /// <summary>Why the auction ended.</summary>
    public AuctionStatus Status { get; internal init; }

    /// <summary>Every round, in order.</summary>
    public ImmutableArray<RoundSummary> Rounds { get; internal init; }

    /// <summary>The number, from 1, of the round that set the clearing prices.</summary>
    public int BestRound { get; internal init; }

    /// <summary>The clearing price of each product.</summary>
    public ImmutableArray<double> Prices { get; internal init; }

    /// <summary>The imbalance index of the awarded packages.</summary>
    public double ImbalanceIndex { get; internal init; }

    /// <summary>One award for each member, in the order of <see cref="Market.Members"/>.</summary>
    public ImmutableArray<Award> Awards { get; internal init; }

    /// <summary>What the operator buys from the grid of each product, or sells if negative.</summary>
    public ImmutableArray<double> ExternalPackage { get; internal init; }

    /// <summary>What the operator pays the grid. The members' payments add up to it.</summary>
    public double ExternalCost { get; internal init; }

    /// <summary>What the grid trade costs beyond its worth at the clearing prices. The fees cover it and the credits.</summary>
    public double Deficit { get; internal init; }

    /// <summary>The fee on each unit bought or sold of each product, for the members whose fee goes by volume.</summary>
    public ImmutableArray<double> UnitFees { get; internal init; }

    /// <summary>
    /// No allocation has more welfare than this one plus this much, as the answers alone prove. It is null if a member was silent
    /// at the clearing prices, or is <see cref="Inconsistent"/>.
    /// </summary>
    public double? WelfareLossBound { get; internal init; }

    /// <summary>The members whose answers were found to fit no value function. Only the closing match checks this.</summary>
    public ImmutableArray<string> Inconsistent { get; internal init; }
}
