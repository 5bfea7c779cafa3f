namespace ClockExchange.Protocol;

/// <summary>The price of a kWh from one time to another, both in UTC. A list of these is what evcc reads as a tariff.</summary>
public sealed record PriceRate(DateTime Start, DateTime End, double Value);
