using ClockExchange.Network;
using ClockExchange.Prosumers;
using ClockExchange.Series;

namespace ClockExchange.Scenarios;

/// <summary>A market with simulated members, in the order of the file.</summary>
public sealed record Scenario(string Name, ImmutableArray<Product> Products, ImmutableArray<Prosumer> Members)
{
    /// <summary>The day that it covers; null if its slots have no dates.</summary>
    public DeliveryDay? Day { get; init; }

    /// <summary>The code of the currency that its prices are in, if it names one.</summary>
    public string? Currency { get; init; }

    /// <summary>The network that its members are on, if it states one.</summary>
    public NetworkTerms? Network { get; init; }

    /// <summary>What was filled in, capped or cannot be met on this day.</summary>
    public ImmutableArray<Warning> Warnings { get; init; } = [];
}
