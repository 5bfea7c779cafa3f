using ClockExchange.Server.Hosting;
using ClockExchange.Server.Markets;
using ClockExchange.Server.Storage;

namespace ClockExchange.Server.Running;

/// <summary>
/// Every second, starts the daily auctions that are due and wakes the owners that may be missing. Owners keep their own deadlines,
/// so its work does not grow with the number of open auctions. All comes from the database: a restart loses no schedule and no
/// deadline, and several may run on one database.
/// </summary>
internal sealed class Timekeeper(
    MarketStore markets,
    AuctionStarter starter,
    AuctionStore auctions,
    OpenAuctions open,
    IAuctionOwners owners,
    TimeProvider time,
    ILogger<Timekeeper> log) : BackgroundService
{
    /// <summary>How many open auctions are woken in turn each second, which replaces an owner that has failed unnoticed.</summary>
    private const int RollCall = 25;

    private readonly Dictionary<Guid, Task> waking = [];
    private DateTimeOffset horizon = DateTimeOffset.UnixEpoch;
    private Guid calledUpTo;

    public async Task Run(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(TimeSpan.FromSeconds(1), time);
        do
        {
            await Attempt(WakeOwners);
            await Attempt(async () =>
            {
                // In an order of its own, so that the nodes of a cluster do not all race for the same market.
                foreach (var market in (await markets.ListDue(time.GetUtcNow())).Shuffle())
                {
                    stoppingToken.ThrowIfCancellationRequested();
                    await Attempt(() => starter.StartScheduled(market));
                }
            });
        }
        while (await timer.WaitForNextTickAsync(stoppingToken));
    }

    protected override Task ExecuteAsync(CancellationToken stoppingToken) => Run(stoppingToken);

    private async Task WakeOwners()
    {
        var now = time.GetUtcNow();
        var overdue = await auctions.ListClosing(DateTimeOffset.UnixEpoch, now);

        // Early enough that a new owner need not give the members more time.
        var closing = await auctions.ListClosing(horizon, now + Clerk.Vigil);
        var started = await open.Refresh();
        var inTurn = await auctions.ListOpenAfter(calledUpTo, RollCall);
        horizon = now + Clerk.Vigil;
        calledUpTo = inTurn.Length == RollCall ? inTurn[^1].Market : Guid.Empty;
        Array.ForEach(inTurn, open.Announce);

        foreach (var (auction, _) in waking.Where(call => call.Value.IsCompleted).ToList())
        {
            waking.Remove(auction);
        }

        // Calls do not pile up on an owner that is slow to answer.
        foreach (var auction in overdue.Concat(closing).Concat(started).Concat(inTurn.Select(each => each.Id)))
        {
            if (!waking.ContainsKey(auction))
            {
                waking[auction] = Attempt(() => owners.Of(auction).Wake());
            }
        }
    }

    private async Task Attempt(Func<Task> step)
    {
        try
        {
            await step();
        }
        catch (RefusalException)
        {
            // An owner logs its own failure, and the next tick tries again.
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            log.TickFailed(error);
        }
    }
}
