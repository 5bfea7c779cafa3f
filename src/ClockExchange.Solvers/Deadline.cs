using System.Diagnostics;

namespace ClockExchange.Solvers;

/// <summary>When a search must stop and hand back what it has.</summary>
public sealed class Deadline(double seconds, CancellationToken cancellation = default)
{
    private readonly long started = Stopwatch.GetTimestamp();

    public static Deadline Never => new(double.PositiveInfinity);

    public CancellationToken Cancellation => cancellation;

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

    /// <summary>
    /// Solves within the time left. A solver that fails has found nothing, and what was found before still stands.
    /// </summary>
    public Solution Solve(Highs highs)
    {
        if (HasPassed)
        {
            return Nothing(SolveStatus.TimeLimit);
        }

        highs.LimitTime(TimeSpan.FromSeconds(Math.Min(Left, 1e9)));
        try
        {
            return highs.Solve();
        }
        catch (InvalidOperationException)
        {
            return Nothing(SolveStatus.WorkLimit);
        }
    }

    private static Solution Nothing(SolveStatus status) => new(status, null, double.NegativeInfinity, double.PositiveInfinity);
}
