namespace ClockExchange;

/// <summary>All that the market knows of a participant before its first answer.</summary>
/// <param name="Name">A name that no other member has.</param>
/// <param name="Limits">The volumes that its answers stay within.</param>
public sealed record Member(string Name, VolumeLimits Limits);
