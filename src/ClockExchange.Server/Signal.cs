namespace ClockExchange.Server;

/// <summary>Lets requests sleep until something has changed.</summary>
internal sealed class Signal(TimeProvider time)
{
    private TaskCompletionSource next = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public void Raise() => Interlocked.Exchange(ref next, new(TaskCreationOptions.RunContinuationsAsynchronously)).SetResult();

    /// <summary>Returns once the condition holds, or the time is up.</summary>
    public async Task Until(Func<bool> condition, TimeSpan wait, CancellationToken cancellation)
    {
        var began = time.GetTimestamp();
        while (true)
        {
            // Taken before the condition is read, so that no change falls between the two.
            var raised = Volatile.Read(ref next).Task;
            var left = wait - time.GetElapsedTime(began);
            if (condition() || left <= TimeSpan.Zero)
            {
                return;
            }

            var timeout = TimeSpan.FromMilliseconds(Math.Ceiling(left.TotalMilliseconds));
            await raised.WaitAsync(timeout, time, cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            cancellation.ThrowIfCancellationRequested();
        }
    }
}
