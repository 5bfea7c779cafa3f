using ClockExchange.Server.Access;

namespace ClockExchange.Server.Api;

/// <summary>Runs a request that waits, and ends it when its caller leaves or the server begins to shut down.</summary>
internal sealed class LongPoll(IHostApplicationLifetime lifetime, Gate gate)
{
    public async Task<T> Run<T>(double? seconds, Func<TimeSpan, CancellationToken, Task<T>> wait, HttpContext context)
    {
        Require.Between("wait", seconds ?? 0, 0, ServerLimits.WaitSeconds);
        using var either = CancellationTokenSource.CreateLinkedTokenSource(context.RequestAborted, lifetime.ApplicationStopping);
        var news = await wait(TimeSpan.FromSeconds(seconds ?? 0), either.Token);
        await gate.Confirm(context);
        return news;
    }
}
