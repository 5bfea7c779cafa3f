using System.Collections.Concurrent;
using ClockExchange.Server.Storage;

namespace ClockExchange.Server.Running;

/// <summary>
/// Each market's open auction, as last seen. Members wait here, so that waiting costs the database nothing. A start wakes only
/// its own market, since thousands can fall in one minute.
/// </summary>
internal sealed class OpenAuctions(AuctionStore store, TimeProvider time)
{
    /// <summary>How far back each look goes beyond the last, for slow commits and the clocks of other nodes.</summary>
    private static readonly TimeSpan Overlap = TimeSpan.FromSeconds(5);

    private readonly ConcurrentDictionary<Guid, Notice> notices = new();
    private DateTimeOffset? refreshed;
    private HashSet<Guid> seen = [];

    /// <summary>Learns of the auctions that other nodes have started, and returns all that are new since the last call.</summary>
    public async Task<Guid[]> Refresh()
    {
        var now = time.GetUtcNow();
        var since = (refreshed ?? now) - Overlap;
        var open = await (refreshed is null ? store.ListOpen() : store.ListOpenSince(since));
        Array.ForEach(open, Announce);
        Guid[] recent = [.. open.Where(auction => auction.StartedAt >= since).Select(auction => auction.Id)];
        var news = Array.FindAll(recent, auction => !seen.Contains(auction));
        refreshed = now;
        seen = [.. recent];
        return news;
    }

    public void Announce(AuctionInfo auction) => NoticeOf(auction.Market).Post(auction);

    /// <summary>The market's open auction, unless that is the one which the caller already knows.</summary>
    public async Task<AuctionInfo?> Await(Guid market, Guid? known, TimeSpan wait, CancellationToken cancellation)
    {
        var (notice, began) = (NoticeOf(market), time.GetTimestamp());
        AuctionInfo? Current() => notice.Auction is { } auction && auction.Id != known ? auction : null;
        while (true)
        {
            await notice.Posted.Until(() => Current() is not null, wait - time.GetElapsedTime(began), cancellation);
            if (Current() is not { } posted)
            {
                return null;
            }

            if (await store.Find(posted.Id) is { Status: Phase.Registering or Phase.Bidding } open)
            {
                return open;
            }

            notice.Withdraw(posted);
        }
    }

    private Notice NoticeOf(Guid market) => notices.GetOrAdd(market, static (_, time) => new(new(time)), time);

    private sealed class Notice(Signal posted)
    {
        private AuctionInfo? auction;

        public Signal Posted => posted;

        public AuctionInfo? Auction => Volatile.Read(ref auction);

        public void Post(AuctionInfo open)
        {
            if (Interlocked.Exchange(ref auction, open)?.Id != open.Id)
            {
                posted.Raise();
            }
        }

        public void Withdraw(AuctionInfo ended) => Interlocked.CompareExchange(ref auction, null, ended);
    }
}
