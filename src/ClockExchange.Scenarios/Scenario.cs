using ClockExchange.Prosumers;

namespace ClockExchange.Scenarios;

/// <summary>A market with simulated members, in the order of the file.</summary>
internal sealed record Scenario(string Name, ImmutableArray<Product> Products, ImmutableArray<Prosumer> Members);
