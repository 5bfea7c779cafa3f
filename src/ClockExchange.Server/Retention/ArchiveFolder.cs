using System.IO.Compression;
using ClockExchange.Server.Audit;
using ClockExchange.Server.Record;
using ClockExchange.Server.Storage;

namespace ClockExchange.Server.Retention;

/// <summary>Where the records of old auctions go. Each is its export, compressed with gzip.</summary>
/// <param name="Root">The folder.</param>
/// <param name="AfterDays">How long after its delivery day an auction is archived; null for never.</param>
internal sealed record ArchiveFolder(string Root, int? AfterDays)
{
    /// <summary>The name holds the record's last hash, so a file can only ever be replaced by the same.</summary>
    public static string NameOf(Guid market, DateOnly day, string hash) => Invariant($"{market}/{day:O}-{hash[..16]}.jsonl.gz");

    public static RefusalException Refusal(AuctionRow auction) => new(
        Protocol.Refusal.Archived,
        "The auction has been archived, and only its bills and its result can be read. "
        + $"Its record is the file {NameOf(auction.Market, auction.Day, auction.Hash)} in the archive.");

    /// <summary>The export, or null if the file has been taken away.</summary>
    public Stream? Open(AuctionRow auction)
    {
        var path = Path.Combine(Root, NameOf(auction.Market, auction.Day, auction.Hash));
        return File.Exists(path) ? new GZipStream(File.OpenRead(path), CompressionMode.Decompress) : null;
    }

    /// <summary>Returns once the file is on disk, and has been read back whole.</summary>
    /// <exception cref="InvalidDataException">An audit could not read it.</exception>
    public async Task Write(Ledger ledger, IAsyncEnumerable<StoredEntry> entries, CancellationToken cancellation)
    {
        var path = Path.Combine(Root, NameOf(ledger.Opened.Market, ledger.Opened.Delivery.Day, ledger.Head.Hash));
        var draft = $"{path}.{Guid.NewGuid():N}.tmp";
        SqliteDatabase.CreateFolder(Root);
        SqliteDatabase.CreateFolder(Path.GetDirectoryName(path)!);
        try
        {
            SqliteDatabase.CreateFile(draft);
            await using (var zipped = new BufferedStream(new GZipStream(File.OpenWrite(draft), CompressionLevel.Optimal)))
            {
                await RecordFile.Write(zipped, ledger.Head, entries, cancellation);
            }

            await RequireWhole(draft, ledger.Head, cancellation);
            Sync(draft);
            File.Move(draft, path, overwrite: true);

            // A folder cannot be synced from .NET. Journalling file systems commit the new name with the file.
            Sync(path);
        }
        finally
        {
            File.Delete(draft);
        }
    }

    private static void Sync(string path)
    {
        using var file = new FileStream(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
        file.Flush(flushToDisk: true);
    }

    private static async Task RequireWhole(string path, Receipt head, CancellationToken cancellation)
    {
        try
        {
            var text = Auditor.Unzip(await File.ReadAllBytesAsync(path, cancellation));
            await Ledger.Read(RecordFile.Read(text).Entries.ToAsyncEnumerable(), head);
        }
        catch (Exception error) when (error is FormatException or DamagedRecordException)
        {
            throw new InvalidDataException($"Its archive cannot be read back: {error.Message}.", error);
        }
    }
}
