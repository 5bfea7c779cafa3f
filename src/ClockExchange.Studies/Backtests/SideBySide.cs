namespace ClockExchange.Studies.Backtests;

/// <summary>Runs long pieces of work beside each other, since much of an auction keeps to one core.</summary>
internal static class SideBySide
{
    /// <summary>The first run to fail interrupts the others, and its failure is thrown.</summary>
    public static void Run(IReadOnlyList<Action<CancellationToken>> runs, int threads, CancellationToken cancellation)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        Cores.For(runs.Count, threads, i =>
        {
            try
            {
                runs[i](stop.Token);
            }
            catch (OperationCanceledException) when (stop.IsCancellationRequested)
            {
                // Either another run has failed, or the caller has interrupted.
            }
            catch
            {
                stop.Cancel();
                throw;
            }
        }, cancellation);
        cancellation.ThrowIfCancellationRequested();
    }
}
