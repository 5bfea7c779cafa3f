namespace ClockExchange.Learning.Training;

/// <summary>One answer of a member, in the scaled units of its network.</summary>
internal sealed record PricedAnswer(double[] Prices, double[] Package);
