using System.Runtime.ExceptionServices;

namespace ClockExchange;

/// <summary>Spreads independent work over the processor's cores.</summary>
internal static class Cores
{
    /// <summary>
    /// Runs <paramref name="body"/> for 0 to count − 1. It fails as a plain loop would, with the first failure.
    /// </summary>
    public static void For(int count, int threads, Action<int> body, CancellationToken cancellation)
    {
        var gate = new Lock();
        (int Index, ExceptionDispatchInfo Error)? failure = null;
        Parallel.For(0, count, new() { MaxDegreeOfParallelism = threads, CancellationToken = cancellation }, (index, loop) =>
        {
            try
            {
                body(index);
            }
            catch (Exception error)
            {
                loop.Break();
                lock (gate)
                {
                    if (failure is null || index < failure.Value.Index)
                    {
                        failure = (index, ExceptionDispatchInfo.Capture(error));
                    }
                }
            }
        });
        failure?.Error.Throw();
    }
}
