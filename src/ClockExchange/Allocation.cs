namespace ClockExchange;

/// <summary>Who gets what, before anyone is charged.</summary>
/// <param name="Closing">The round whose prices clear the market.</param>
/// <param name="Allotments">One for each member, in the market's order.</param>
internal sealed record Allocation(Round Closing, ImmutableArray<Allotment> Allotments)
{
    /// <summary>Whether the paper's fee applies, under which each product's traders bear its deficit.</summary>
    public bool FeeByProduct { get; init; }

    /// <summary>The members whose answers fit no value function.</summary>
    public ImmutableArray<string> Inconsistent { get; init; } = [];

    /// <summary>With the deficit, it bounds the welfare that is lost.</summary>
    public double Regret => Allotments.Sum(allotment => allotment.Regret);

    /// <summary>Whether it breaks a limit of the network.</summary>
    public bool IsOverloaded { get; init; }

    /// <summary>What the room that it leaves in the network is worth at the closing prices. So much may be lost.</summary>
    public double UnusedRoom { get; init; }
}

/// <summary>One member's part of an allocation.</summary>
/// <param name="Package">What it gets.</param>
/// <param name="Shares">The offers that this is made of.</param>
/// <param name="Credit">What it is paid for being moved from its answer at the clearing prices.</param>
/// <param name="Worth">The least that the package is worth to it against its plan alone; null if that is not known.</param>
internal sealed record Allotment(
    ImmutableArray<double> Package, ImmutableArray<Share> Shares, double Credit = 0, double? Worth = null)
{
    /// <summary>The most that it can lose against its best package at the clearing prices.</summary>
    public double Regret { get; init; }

    public Networks.NetworkAward? Network { get; init; }
}
