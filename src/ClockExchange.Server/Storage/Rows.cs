using ClockExchange.Server.Record;

namespace ClockExchange.Server.Storage;

// Times are milliseconds since 1970 and keys are made by the server, so that every provider stores and orders them alike.

public sealed class MarketRow
{
    public Guid Id { get; init; }

    /// <summary><see cref="MarketSettings"/> as JSON.</summary>
    public required string Settings { get; set; }

    public long? NextStart { get; set; }

    /// <summary>Grows with every change that can alter a bill, outside an auction's record.</summary>
    public long Revision { get; set; }
}

public sealed class MemberRow
{
    public Guid Id { get; init; }

    public Guid Market { get; init; }

    public required string Name { get; set; }

    /// <summary>Its standing <see cref="Protocol.Tariff"/> as JSON.</summary>
    public string? Tariff { get; set; }

    public DateOnly? From { get; set; }

    public DateOnly? Until { get; set; }

    public bool? MeterOnly { get; set; }

    public string? Address { get; set; }

    public string? Bus { get; set; }
}

public sealed class MarketNetworkRow
{
    public Guid Market { get; init; }

    /// <summary><see cref="NetworkLimits"/> as JSON.</summary>
    public required string Limits { get; set; }

    public string? FeederName { get; set; }

    /// <summary>The feeder's file, as gzip.</summary>
    public byte[]? Feeder { get; set; }
}

/// <summary>The prices of one date, in place of the standing ones.</summary>
public sealed class TariffRow
{
    public Guid Market { get; init; }

    public DateOnly Day { get; init; }

    /// <summary>A member, or the market itself for the grid's prices.</summary>
    public Guid Holder { get; init; }

    public required string Tariff { get; set; }
}

public sealed class TokenRow
{
    public Guid Id { get; init; }

    public required string Hash { get; init; }

    public Guid? Market { get; init; }

    public Guid? Member { get; init; }

    public long CreatedAt { get; init; }

    public long? RevokedAt { get; set; }

    public bool ReadOnly { get; init; }
}

/// <summary>The head of an auction's record, and what lists need to know without reading it.</summary>
public sealed class AuctionRow
{
    public Guid Id { get; init; }

    public Guid Market { get; init; }

    public DateOnly Day { get; init; }

    public long StartedAt { get; init; }

    public Phase Status { get; set; }

    public string? Reason { get; set; }

    /// <summary>When the open round closes; null once the auction has ended.</summary>
    public long? Deadline { get; set; }

    /// <summary>The market while the auction is open. It is unique, so that a market runs one auction at a time.</summary>
    public Guid? OpenIn { get; set; }

    /// <summary>
    /// The day, unless the auction ended with no awards. It is unique in a market, so that no day is sold twice.
    /// </summary>
    public DateOnly? HeldDay { get; set; }

    /// <summary>Grows with each new owner. Only the latest may write.</summary>
    public long Epoch { get; set; }

    public Keeping Keeping { get; set; }

    public long Entries { get; set; }

    /// <summary>Whether the market's feed had not brought the day's prices when it began.</summary>
    public bool OnStandingPrices { get; init; }

    public required string Hash { get; set; }
}

/// <summary>How an auction's record is kept: a row for each entry, packed once it has ended, or in a file with only a digest here.</summary>
public enum Keeping
{
    Plain,
    Packed,
    Archived,
}

/// <summary>What stays of an archived auction.</summary>
public sealed class DigestRow
{
    public Guid Auction { get; init; }

    /// <summary>A <see cref="Retention.Digest"/> as packed JSON.</summary>
    public required byte[] Content { get; init; }
}

/// <summary>One entry of an auction's record, or a packed run of them, with the number and the hash of its last.</summary>
public sealed class EntryRow
{
    public Guid Auction { get; init; }

    public long Number { get; init; }

    public required string Hash { get; init; }

    /// <summary>UTF-8 JSON, as bytes because the hash covers exactly these; or else <see cref="EntryPacking"/>.</summary>
    public required byte[] Content { get; init; }

    public static EntryRow Of(Guid auction, StoredEntry entry) =>
        new() { Auction = auction, Number = entry.Receipt.Entry, Hash = entry.Receipt.Hash, Content = entry.Content };

    /// <summary>The entries that follow one. A row that cannot be unpacked gives one that matches no hash.</summary>
    public IEnumerable<StoredEntry> EntriesAfter(Receipt previous)
    {
        var contents = Contents();
        var first = Number - contents.Count + 1;
        foreach (var (i, content) in contents.Index().Where(each => first + each.Index > previous.Entry))
        {
            previous = new(first + i, first + i == Number ? Hash : Chain.Hash(previous, content));
            yield return new(previous, content);
        }
    }

    private List<byte[]> Contents()
    {
        try
        {
            return EntryPacking.IsPacked(Content) ? EntryPacking.Unpack(Content) : [Content];
        }
        catch (InvalidDataException)
        {
            return ["null"u8.ToArray()];
        }
    }
}
