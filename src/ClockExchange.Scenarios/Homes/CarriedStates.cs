namespace ClockExchange.Scenarios.Homes;

/// <summary>The state in which each device of each household ended the day before, by the names of both.</summary>
public sealed class CarriedStates : Dictionary<(string Member, string Device), double>;
