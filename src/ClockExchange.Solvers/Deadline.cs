using System.Diagnostics;

namespace ClockExchange.Solvers;

/// <summary>When a search must stop and hand back what it has.</summary>
internal sealed class Deadline(double seconds, CancellationToken cancellation = default)
{
    private readonly long started = Stopwatch.GetTimestamp();

    public static Deadline Never => new(double.PositiveInfinity);

    public CancellationToken Cancellation => cancellation;

    public bool IsFinite => double.IsFinite(seconds);

    /// <exception cref="OperationCanceledException">The work was cancelled.</exception>
    public bool HasPassed
    {
        get
        {
            cancellation.ThrowIfCancellationRequested();
            return Left <= 0;
        }
    }

    private double Left => seconds - Stopwatch.GetElapsedTime(started).TotalSeconds;

    /// <summary>An earlier deadline, which leaves the rest of the time to later work.</summary>
    public Deadline Share(double share) => new(share * Left, cancellation);

    public Solution Solve(Highs highs)
    {
        if (HasPassed)
        {
            return new(SolveStatus.TimeLimit, null, double.NegativeInfinity, double.PositiveInfinity);
        }

        highs.LimitTime(TimeSpan.FromSeconds(Math.Min(Left, 1e9)));
        return highs.Solve();
    }
}
