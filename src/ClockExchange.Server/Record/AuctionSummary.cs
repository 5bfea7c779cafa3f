namespace ClockExchange.Server.Record;

/// <summary>What bills need of an auction: its terms, and how it ended.</summary>
public sealed record AuctionSummary(Opened Opened)
{
    public AuctionResult? Result { get; init; }

    /// <summary>The latest confirmation.</summary>
    public Confirmed? Confirmed { get; init; }

    public bool IsBilled { get; init; }

    public bool HasEnded { get; init; }

    /// <summary>Takes in one more entry, of a record that is read from its end.</summary>
    public AuctionSummary Before(Entry entry) => entry switch
    {
        Settled settled => this with { Result = settled.Result, HasEnded = true },
        Cancelled => this with { HasEnded = true },
        Confirmed confirmed => this with { Confirmed = Confirmed ?? confirmed },
        Billed => this with { IsBilled = true },
        _ => this,
    };
}
