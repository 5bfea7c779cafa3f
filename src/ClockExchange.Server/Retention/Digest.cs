using System.Text.Json;
using ClockExchange.Server.Record;
using ClockExchange.Server.Storage;
using Microsoft.EntityFrameworkCore;

namespace ClockExchange.Server.Retention;

/// <summary>
/// What stays in the database of an archived auction. It is stored without names and gets those of the day on which it is read, so
/// making a member anonymous need not touch it.
/// </summary>
/// <param name="Format">The version of this layout.</param>
/// <param name="Summary">All that statements need of the auction.</param>
/// <param name="Bills">Its bills as they stood; null if it has none.</param>
internal sealed record Digest(int Format, AuctionSummary Summary, MemberBill[]? Bills)
{
    private const int CurrentFormat = 1;

    public static Digest Of(AuctionSummary summary, MemberBill[]? bills) => new(CurrentFormat, summary, bills);

    /// <summary>Null unless the auction has been archived.</summary>
    public static async Task<Digest?> Find(ExchangeDb db, Guid auction)
    {
        if (await db.Digests.SingleOrDefaultAsync(row => row.Auction == auction) is not { } row)
        {
            return null;
        }

        var digest = JsonSerializer.Deserialize<Digest>(EntryPacking.Unpack(row.Content)[0], Wire.Strict)!;
        if (digest.Format != CurrentFormat)
        {
            throw new InvalidDataException($"This digest has format {digest.Format}, but this clockx reads format {CurrentFormat}.");
        }

        var names = await MemberStore.Names(db, digest.Summary.Opened.Market);
        return RecordedNames.Replace(digest, member => names.GetValueOrDefault(member));
    }

    public DigestRow ToRow() => new()
    {
        Auction = Summary.Opened.Auction,
        Content = EntryPacking.PackChecked(
            [JsonSerializer.SerializeToUtf8Bytes(RecordedNames.Replace(this, RecordedNames.Anonymous), Wire.Strict)]),
    };
}
