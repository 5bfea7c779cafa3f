namespace ClockExchange.Server.Api;

/// <summary>Runs a request that waits, and ends it when its caller leaves or the server begins to shut down.</summary>
internal sealed class LongPoll(IHostApplicationLifetime lifetime)
{
    public async Task<T> Run<T>(double? seconds, Func<TimeSpan, CancellationToken, Task<T>> wait, CancellationToken aborted)
    {
        Require.Between("wait", seconds ?? 0, 0, ServerLimits.WaitSeconds);
        using var either = CancellationTokenSource.CreateLinkedTokenSource(aborted, lifetime.ApplicationStopping);
        return await wait(TimeSpan.FromSeconds(seconds ?? 0), either.Token);
    }
}
