namespace ClockExchange.Server;

/// <summary>Lets requests sleep until something has changed.</summary>
internal sealed class Signal(TimeProvider time)
{
    private readonly HashSet<TaskCompletionSource> sleepers = [];
    private readonly Lock gate = new();

    public void Raise()
    {
        lock (gate)
        {
            foreach (var sleeper in sleepers)
            {
                sleeper.TrySetResult();
            }
        }
    }

    /// <summary>Returns once the condition holds, or the time is up.</summary>
    public async Task Until(Func<bool> condition, TimeSpan wait, CancellationToken cancellation)
    {
        var began = time.GetTimestamp();
        while (true)
        {
            // Listed before the condition is read, so that no change falls between the two.
            var sleeper = Enlist();
            try
            {
                var left = wait - time.GetElapsedTime(began);
                if (condition() || left <= TimeSpan.Zero)
                {
                    return;
                }

                var timeout = TimeSpan.FromMilliseconds(Math.Ceiling(left.TotalMilliseconds));
                using var alarm = time.CreateTimer(Wake, sleeper, timeout, Timeout.InfiniteTimeSpan);
                using var cancelled = cancellation.UnsafeRegister(Wake, sleeper);
                await sleeper.Task;
                cancellation.ThrowIfCancellationRequested();
            }
            finally
            {
                Dismiss(sleeper);
            }
        }
    }

    private static void Wake(object? sleeper) => ((TaskCompletionSource)sleeper!).TrySetResult();

    private TaskCompletionSource Enlist()
    {
        var sleeper = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        lock (gate)
        {
            sleepers.Add(sleeper);
        }

        return sleeper;
    }

    private void Dismiss(TaskCompletionSource sleeper)
    {
        lock (gate)
        {
            sleepers.Remove(sleeper);
        }
    }
}
