using ClockExchange.Server.Hosting;
using ClockExchange.Server.Markets;
using ClockExchange.Server.Storage;

namespace ClockExchange.Server.Running;

/// <summary>
/// Every second, starts the daily auctions that are due and wakes the owner of every open auction. It keeps nothing in memory,
/// so a restart loses no schedule and no deadline, and several may run on one database.
/// </summary>
internal sealed class Timekeeper(
    MarketStore markets,
    AuctionStarter starter,
    OpenAuctions open,
    IAuctionOwners owners,
    TimeProvider time,
    ILogger<Timekeeper> log) : BackgroundService
{
    private Dictionary<Guid, Task> waking = [];

    public async Task Run(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(TimeSpan.FromSeconds(1), time);
        do
        {
            await Attempt(async () => waking = (await open.Refresh()).ToDictionary(auction => auction.Id, Wake));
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

    /// <summary>Calls do not pile up on an owner that is slow to answer.</summary>
    private Task Wake(AuctionInfo auction) => waking.GetValueOrDefault(auction.Id) is { IsCompleted: false } earlier
        ? earlier
        : Attempt(() => owners.Of(auction.Id).Wake());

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
