namespace ClockExchange.Server.Tests.Crashes.Simulated;

/// <summary>
/// Runs the steps of all simulated processes on one thread, in an order that the seed decides. Time stands still during a step,
/// and leaps to the next one that is due.
/// </summary>
internal sealed class EventLoop(int seed, DateTimeOffset start)
{
    private const int MostSteps = 2_000_000;

    private readonly PriorityQueue<Action, (DateTimeOffset Due, int Draw)> steps = new();
    private readonly int thread = Environment.CurrentManagedThreadId;
    private volatile string? strayStep;

    public Random Random { get; } = new(seed);

    public DateTimeOffset Now { get; private set; } = start;

    public void Schedule(TimeSpan delay, Action step)
    {
        if (Environment.CurrentManagedThreadId == thread)
        {
            steps.Enqueue(step, (Now + delay, Random.Next()));
        }
        else
        {
            strayStep = Environment.StackTrace;
        }
    }

    /// <summary>Skips hours in which nothing happens. What was due in them runs late, as on a machine that has slept.</summary>
    public void SkipTo(DateTimeOffset time) => Now = time;

    public T Run<T>(Task<T> story)
    {
        for (var count = 0; !story.IsCompleted; count++)
        {
            Assert.True(strayStep is null, $"The server used another thread, so a seed would not replay this run.\n{strayStep}");
            Assert.True(count < MostSteps, "The run does not end.");
            Assert.True(steps.TryDequeue(out var step, out var when), "Every process waits for another.");
            Now = when.Due > Now ? when.Due : Now;
            step();
        }

        return story.GetAwaiter().GetResult();
    }
}
