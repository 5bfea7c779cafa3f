namespace ClockExchange.Server.Running;

/// <summary>The owners of all auctions on a single machine. One that is finished and unused is let go.</summary>
internal sealed class LocalOwners : IAuctionOwners, IAsyncDisposable
{
    private readonly Dictionary<Guid, (AuctionRunner Runner, long Asked)> runners = [];
    private readonly Lock gate = new();
    private readonly RunnerServices services;
    private readonly ITimer sweep;
    private bool disposed;

    public LocalOwners(RunnerServices services)
    {
        this.services = services;
        var patience = IAuctionOwners.Patience;
        sweep = services.Time.CreateTimer(
            state => _ = Release((runner, asked) => runner.Finished.IsCompleted && services.Time.GetElapsedTime(asked) > patience),
            null,
            patience,
            patience / 4);
    }

    public IAuctionOwner Of(Guid auction)
    {
        lock (gate)
        {
            var runner = runners.TryGetValue(auction, out var known) && !known.Runner.Stopped ? known.Runner
                : disposed ? throw AuctionRunner.Away()
                : new(auction, services);
            runners[auction] = (runner, services.Time.GetTimestamp());
            return runner;
        }
    }

    public async ValueTask DisposeAsync()
    {
        disposed = true;
        await sweep.DisposeAsync();
        await Release((_, _) => true);
    }

    private Task Release(Func<AuctionRunner, long, bool> isIdle)
    {
        lock (gate)
        {
            var idle = runners.Where(pair => isIdle(pair.Value.Runner, pair.Value.Asked)).ToList();
            idle.ForEach(pair => runners.Remove(pair.Key));
            return Task.WhenAll(idle.ConvertAll(pair => pair.Value.Runner.DisposeAsync().AsTask()));
        }
    }
}
