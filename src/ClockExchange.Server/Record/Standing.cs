namespace ClockExchange.Server.Record;

/// <summary>Where an auction stands. It has a deadline for as long as it is open.</summary>
public sealed record Standing(Phase Status, DateTimeOffset? Deadline, string? Reason = null)
{
    public Standing After(Entry entry) => entry switch
    {
        Announced round => new(Phase.Bidding, round.Deadline),
        Extended extended => this with { Deadline = extended.Deadline },
        Settled => new(Phase.Settled, null),
        Cancelled cancelled => new(Phase.Cancelled, null, cancelled.Reason),
        _ => this,
    };
}
