namespace ClockExchange.Server.Running;

/// <summary>
/// Runs price rules on threads of their own, a few at a time. On the thread pool, many rounds that close together would hold up
/// every request, and a node's heartbeats too.
/// </summary>
public sealed class Pricing(TaskScheduler threads) : IDisposable
{
    private readonly SemaphoreSlim turns = new(Math.Max(2, Environment.ProcessorCount));

    public async Task<T> Run<T>(Func<T> work, CancellationToken cancellation)
    {
        await turns.WaitAsync(cancellation);
        try
        {
            var options = TaskCreationOptions.LongRunning | TaskCreationOptions.RunContinuationsAsynchronously;
            return await Task.Factory.StartNew(work, cancellation, options, threads);
        }
        finally
        {
            turns.Release();
        }
    }

    public void Dispose() => turns.Dispose();
}
