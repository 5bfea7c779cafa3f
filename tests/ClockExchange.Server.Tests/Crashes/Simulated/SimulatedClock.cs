namespace ClockExchange.Server.Tests.Crashes.Simulated;

/// <summary>The event loop's time, with timers that die with their process.</summary>
internal sealed class SimulatedClock(EventLoop loop, SimulatedProcess process) : TimeProvider
{
    public override long TimestampFrequency => TimeSpan.TicksPerSecond;

    public override DateTimeOffset GetUtcNow() => loop.Now;

    public override long GetTimestamp() => loop.Now.UtcTicks;

    public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period)
    {
        var timer = new Timer(process, () => callback(state));
        timer.Change(dueTime, period);
        return timer;
    }

    private sealed class Timer(SimulatedProcess process, Action ring) : ITimer
    {
        private int changes;

        public bool Change(TimeSpan dueTime, TimeSpan period)
        {
            var change = ++changes;
            if (dueTime != Timeout.InfiniteTimeSpan)
            {
                process.Schedule(dueTime, () => RingUnlessChanged(change, period));
            }

            return true;
        }

        public void Dispose() => changes++;

        public ValueTask DisposeAsync()
        {
            Dispose();
            return ValueTask.CompletedTask;
        }

        private void RingUnlessChanged(int change, TimeSpan period)
        {
            if (change == changes)
            {
                Change(period > TimeSpan.Zero ? period : Timeout.InfiniteTimeSpan, period);
                ring();
            }
        }
    }
}
