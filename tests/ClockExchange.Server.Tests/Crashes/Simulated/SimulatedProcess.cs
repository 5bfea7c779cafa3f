namespace ClockExchange.Server.Tests.Crashes.Simulated;

/// <summary>A process on the event loop. Once it is killed none of its code runs, not even a <c>finally</c>.</summary>
internal sealed class SimulatedProcess : SynchronizationContext
{
    private readonly EventLoop loop;

    public SimulatedProcess(EventLoop loop)
    {
        this.loop = loop;
        Threads = new Scheduler(this);
        Clock = new SimulatedClock(loop, this);
    }

    public TaskScheduler Threads { get; }

    public TimeProvider Clock { get; }

    public bool IsDead { get; private set; }

    public void Kill() => IsDead = true;

    public override void Post(SendOrPostCallback d, object? state) => Schedule(TimeSpan.Zero, () => d(state));

    public void Schedule(TimeSpan delay, Action step)
    {
        // Finalizers still post to a dead process, from their own thread.
        if (!IsDead)
        {
            loop.Schedule(delay, () => Run(step));
        }
    }

    public Task<T> Start<T>(Func<Task<T>> work) =>
        Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.None, Threads).Unwrap();

    /// <summary>Lets other processes run for a random time, up to the given one.</summary>
    public Task Pause(TimeSpan longest)
    {
        var over = new TaskCompletionSource();
        Schedule(longest * loop.Random.NextDouble(), over.SetResult);
        return over.Task;
    }

    private void Run(Action step)
    {
        if (IsDead)
        {
            return;
        }

        var outer = Current;
        SetSynchronizationContext(this);
        try
        {
            step();
        }
        finally
        {
            SetSynchronizationContext(outer);
        }
    }

    private sealed class Scheduler(SimulatedProcess process) : TaskScheduler
    {
        protected override void QueueTask(Task task) => process.Schedule(TimeSpan.Zero, () => TryExecuteTask(task));

        protected override bool TryExecuteTaskInline(Task task, bool taskWasPreviouslyQueued) => false;

        protected override IEnumerable<Task> GetScheduledTasks() => [];
    }
}
