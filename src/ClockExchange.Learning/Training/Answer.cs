namespace ClockExchange.Learning.Training;

/// <summary>One answer of a member, in the scaled units of its network.</summary>
internal sealed record Answer(double[] Prices, double[] Package);
