using ClockExchange.Server.Record;

namespace ClockExchange.Server.Hosting;

/// <summary>Every message of the server. None holds a token, a package or a price.</summary>
internal static partial class Log
{
    public static void Committed(this ILogger log, Ledger ledger, Entry[] entries)
    {
        var auction = ledger.Opened.Auction;
        switch (entries[^1])
        {
            case Announced round:
                log.RoundOpened(auction, round.Round, ledger.Bidders.Length);
                break;
            case Extended extended:
                log.DeadlineExtended(auction, extended.Deadline.ToString("O"));
                break;
            case Settled or Cancelled:
                log.AuctionEnded(auction, ledger.Standing.Status, ledger.Closings.Count, ledger.Head.Hash);
                if (ledger.Settled?.Result is { } result && result.Warnings.Length + result.Inconsistent.Length > 0)
                {
                    log.ResultDoubtful(auction);
                }

                break;
        }
    }

    [LoggerMessage(LogLevel.Information, "Auction {Auction} of market {Market} opened for {Day}, with {Members} members")]
    public static partial void AuctionOpened(this ILogger log, Guid auction, Guid market, string day, int members);

    [LoggerMessage(LogLevel.Warning, "The daily auction of market {Market} was skipped. {Reason}")]
    public static partial void StartSkipped(this ILogger log, Guid market, string reason);

    [LoggerMessage(LogLevel.Warning, "Auction {Auction} of market {Market} began before the feed had brought the day's prices")]
    public static partial void PricesStale(this ILogger log, Guid auction, Guid market);

    [LoggerMessage(LogLevel.Warning, "A feed of market {Market} will be tried again. {Problem}")]
    public static partial void FeedFailed(this ILogger log, Guid market, string problem);

    [LoggerMessage(LogLevel.Error, "The feeds could not be checked")]
    public static partial void FeedsUnchecked(this ILogger log, Exception error);

    [LoggerMessage(LogLevel.Error, "Auction {Auction} was stopped, because its record is damaged: {Damage}")]
    public static partial void RecordDamaged(this ILogger log, Guid auction, string damage);

    [LoggerMessage(LogLevel.Error, "The price rule of auction {Auction} failed, and the auction is cancelled")]
    public static partial void RuleFailed(this ILogger log, Guid auction, Exception error);

    [LoggerMessage(LogLevel.Error, "The owner of auction {Auction} failed, and the next will read the record")]
    public static partial void OwnerFailed(this ILogger log, Guid auction, Exception error);

    [LoggerMessage(LogLevel.Error, "Schedules and deadlines could not be checked")]
    public static partial void TickFailed(this ILogger log, Exception error);

    [LoggerMessage(LogLevel.Error, "The server stops, because it has lost its database. {Reason}")]
    public static partial void DatabaseLost(this ILogger log, string reason);

    [LoggerMessage(LogLevel.Warning, "The certificate in {Path} cannot be loaded, so the last one stays in use. {Reason}")]
    public static partial void CertificateKept(this ILogger log, string path, string reason);

    [LoggerMessage(LogLevel.Error, "A request to {Route} failed")]
    public static partial void RequestFailed(this ILogger log, string? route, Exception error);

    [LoggerMessage(LogLevel.Information, "Auction {Auction} opened round {Round} for {Members} members")]
    private static partial void RoundOpened(this ILogger log, Guid auction, int round, int members);

    [LoggerMessage(LogLevel.Warning, "Auction {Auction} had no owner for a while, and now waits until {Deadline}")]
    private static partial void DeadlineExtended(this ILogger log, Guid auction, string deadline);

    [LoggerMessage(LogLevel.Warning, "The result of auction {Auction} has warnings or inconsistent members")]
    private static partial void ResultDoubtful(this ILogger log, Guid auction);

    [LoggerMessage(LogLevel.Information, "Auction {Auction} ended as {Status} after {Rounds} rounds, with the hash {Hash}")]
    private static partial void AuctionEnded(this ILogger log, Guid auction, Phase status, int rounds, string hash);
}
