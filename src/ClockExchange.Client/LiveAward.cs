using ClockExchange.Protocol;

namespace ClockExchange.Client;

/// <summary>What a live auction gave a member.</summary>
public sealed class LiveAward
{
    internal LiveAward(Statement statement, AwardInfo award)
    {
        Prices = [.. statement.ClearingPrices ?? []];
        Package = [.. award.Package];
        Payment = award.Payment;
        Meter = [.. award.Network?.Meter ?? []];
    }

    /// <summary>The clearing price of each product.</summary>
    public ImmutableArray<double> Prices { get; }

    /// <summary>The volume of each product; buying is positive.</summary>
    public ImmutableArray<double> Package { get; }

    /// <summary>What the award costs, with its fee and credit. The bill also depends on the meter and the settlement.</summary>
    public double Payment { get; }

    /// <summary>On a network, the net kWh that its meter is to take in each slot; else empty.</summary>
    public ImmutableArray<double> Meter { get; }
}
