using ClockExchange.Server.Storage;

namespace ClockExchange.Server.Running;

/// <summary>
/// Which markets have an open auction, as last read. Members wait here, so that waiting costs the database nothing.
/// </summary>
internal sealed class OpenAuctions(AuctionStore store, TimeProvider time) : IDisposable
{
    private readonly Signal opened = new(time);
    private readonly SemaphoreSlim refreshing = new(1);
    private volatile Dictionary<Guid, AuctionInfo> byMarket = [];

    public async Task<AuctionInfo[]> Refresh()
    {
        await refreshing.WaitAsync();
        try
        {
            var (before, open) = (byMarket, await store.ListOpen());
            byMarket = open.ToDictionary(auction => auction.Market);
            if (open.Any(auction => before.GetValueOrDefault(auction.Market)?.Id != auction.Id))
            {
                opened.Raise();
            }

            return open;
        }
        finally
        {
            refreshing.Release();
        }
    }

    /// <summary>The market's open auction, unless that is the one which the caller already knows.</summary>
    public async Task<AuctionInfo?> Await(Guid market, Guid? known, TimeSpan wait, CancellationToken cancellation)
    {
        AuctionInfo? Current() => byMarket.GetValueOrDefault(market) is { } auction && auction.Id != known ? auction : null;
        var began = time.GetTimestamp();
        while (true)
        {
            await opened.Until(() => Current() is not null, wait - time.GetElapsedTime(began), cancellation);
            if (Current() is not { Id: var id })
            {
                return null;
            }

            // The list can be a second old.
            if (await store.Find(id) is { Status: Phase.Registering or Phase.Bidding } open)
            {
                return open;
            }

            known = id;
        }
    }

    public void Dispose() => refreshing.Dispose();
}
