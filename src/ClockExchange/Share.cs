namespace ClockExchange;

/// <summary>One of a member's offers, and its weight in the award. The weights of an award add up to 1.</summary>
/// <param name="Round">The round of the answer, from 1; or 0 for the member's <see cref="PlanAlone"/>.</param>
/// <param name="Weight">Above 0, and at most 1.</param>
public readonly record struct Share(int Round, double Weight);
