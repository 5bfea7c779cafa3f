using ClockExchange.Protocol;

namespace ClockExchange.Cluster;

/// <summary>
/// Sends the calls that this node has for one auction together. The first goes at once, and those that come while it is on its way
/// make up the next message. So a quiet node adds no delay, and a busy one sends few messages.
/// </summary>
/// <param name="send">Sends calls to an auction's owner, and returns one reply for each.</param>
internal sealed class Batcher<TCall, TResult>(Func<Guid, TCall[], Task<Reply<TResult>[]>> send)
{
    private const int LargestBatch = 256;

    /// <summary>An answer counts by when it reaches the owner, so none waits long behind a slow write.</summary>
    private static readonly TimeSpan LongestHold = TimeSpan.FromMilliseconds(100);

    private readonly Dictionary<Guid, List<Pending>> waiting = [];
    private readonly Lock gate = new();

    public Task<TResult> Send(Guid auction, TCall call)
    {
        var pending = new Pending(call, new(TaskCreationOptions.RunContinuationsAsynchronously));
        lock (gate)
        {
            if (!waiting.TryAdd(auction, [pending]))
            {
                waiting[auction].Add(pending);
                return pending.Result.Task;
            }
        }

        _ = Drain(auction);
        return pending.Result.Task;
    }

    private async Task Drain(Guid auction)
    {
        // Requests that were woken together then travel together.
        await Task.Yield();
        while (Take(auction) is { } calls)
        {
            await Task.WhenAll(calls.Chunk(LargestBatch).Select(batch => Deliver(auction, batch)))
                .WaitAsync(LongestHold)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private List<Pending>? Take(Guid auction)
    {
        lock (gate)
        {
            var calls = waiting[auction];
            if (calls is [])
            {
                waiting.Remove(auction);
                return null;
            }

            waiting[auction] = [];
            return calls;
        }
    }

    private async Task Deliver(Guid auction, Pending[] batch)
    {
        try
        {
            var replies = await send(auction, Array.ConvertAll(batch, pending => pending.Call));
            foreach (var (pending, reply) in batch.Zip(replies))
            {
                if (reply.Refusal is { } reason)
                {
                    pending.Result.SetException(new RefusalException((Refusal)reply.Code, reason));
                }
                else
                {
                    pending.Result.SetResult(reply.Result!);
                }
            }
        }
        catch (Exception error)
        {
            Array.ForEach(batch, pending => pending.Result.TrySetException(error));
        }
    }

    private sealed record Pending(TCall Call, TaskCompletionSource<TResult> Result);
}
