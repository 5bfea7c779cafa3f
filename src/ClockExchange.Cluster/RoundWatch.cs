using System.Diagnostics;
using ClockExchange.Server;

namespace ClockExchange.Cluster;

/// <summary>Lets all requests on this node that wait for the same round share one call to the auction's owner.</summary>
internal sealed class RoundWatch(IGrainFactory grains)
{
    private readonly Dictionary<(Guid Auction, long AfterRound), Task<bool>> calls = [];
    private readonly Lock gate = new();

    /// <summary>Returns once there is a later round, the auction has ended, or the time is up.</summary>
    public async Task Await(Guid auction, long afterRound, TimeSpan wait, CancellationToken cancellation)
    {
        // A shared call outlives those who left, so a member must not be able to make one for every number.
        var key = (auction, Math.Clamp(afterRound, -1, ServerLimits.Rounds));
        var began = Stopwatch.GetTimestamp();
        for (var left = wait; left > TimeSpan.Zero; left = wait - Stopwatch.GetElapsedTime(began))
        {
            var call = Join(key);
            await ((Task)call.WaitAsync(left, cancellation)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            cancellation.ThrowIfCancellationRequested();
            if (!call.IsCompleted || await call)
            {
                return;
            }
        }
    }

    private Task<bool> Join((Guid Auction, long AfterRound) key)
    {
        lock (gate)
        {
            return calls.TryGetValue(key, out var call) ? call : calls[key] = Ask(key);
        }
    }

    private async Task<bool> Ask((Guid Auction, long AfterRound) key)
    {
        try
        {
            await Task.Yield();
            return await grains.GetGrain<IAuctionGrain>(key.Auction).AwaitRound(key.AfterRound);
        }
        finally
        {
            lock (gate)
            {
                calls.Remove(key);
            }
        }
    }
}
