namespace ClockExchange;

/// <summary>What one member gets and pays.</summary>
public sealed class Award
{
    internal Award()
    {
    }

    /// <summary>The member's name.</summary>
    public string Name { get; internal init; } = "";

    /// <summary>The volume of each product; buying is positive.</summary>
    public ImmutableArray<double> Package { get; internal init; }

    /// <summary>The member's own offers that make up the package. It is empty for a silent member, who trades nothing.</summary>
    public ImmutableArray<Share> Shares { get; internal init; }

    /// <summary>
    /// What the member pays the operator, or is paid if negative: the package at the clearing prices, plus <see cref="Fee"/> and
    /// <see cref="ImportCharge"/>, less <see cref="Credit"/>.
    /// </summary>
    public double Payment { get; internal init; }

    /// <summary>The member's share of the deficit and of all credits, never negative.</summary>
    public double Fee { get; internal init; }

    /// <summary>
    /// What makes up for getting another package than the one it prefers at the clearing prices, never negative.
    /// </summary>
    public double Credit { get; internal init; }

    /// <summary>What it owes the network for the units that came from other members. It is no part of the payment.</summary>
    public double LocalFee { get; internal init; }

    /// <summary>What it pays the operator in place of the local fee, for the units that came from the grid.</summary>
    public double ImportCharge { get; internal init; }

    /// <summary>
    /// Its meter's flow and the network's prices; null without a network. What it pays the network on balance is part of
    /// <see cref="Fee"/>, and what it is paid is part of <see cref="Credit"/>.
    /// </summary>
    public Networks.NetworkAward? Network { get; internal init; }
}
