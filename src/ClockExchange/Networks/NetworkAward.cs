namespace ClockExchange.Networks;

/// <summary>What one member's award has to do with the network.</summary>
public sealed class NetworkAward
{
    internal NetworkAward()
    {
    }

    /// <summary>The net kWh that its meter is to take in each slot. For a silent member it is its plan alone.</summary>
    public ImmutableArray<double> Meter { get; internal init; }

    /// <summary>The network's price at its place, for each slot. It is 0 where no limit binds.</summary>
    public ImmutableArray<double> Prices { get; internal init; }

    /// <summary>Its meter's flow at those prices; negative where it relieves the network.</summary>
    public double Charge { get; internal init; }

    /// <summary>What it gets back. All refunds add up to all charges.</summary>
    public double Refund { get; internal init; }

    /// <summary>It is part of the award's fee if positive, and of its credit if negative.</summary>
    internal double Net => Charge - Refund;
}
