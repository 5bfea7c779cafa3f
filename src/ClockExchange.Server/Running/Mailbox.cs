using System.Threading.Channels;

namespace ClockExchange.Server.Running;

/// <summary>The requests that wait for an auction's clerk.</summary>
internal sealed class Mailbox(TimeProvider time)
{
    private readonly Channel<Request> requests = Channel.CreateUnbounded<Request>();

    /// <summary>Raised by each request, and to make a sleeping clerk look at the clock.</summary>
    public Signal Bell { get; } = new(time);

    public Request? Next => requests.Reader.TryPeek(out var next) ? next : null;

    /// <summary>Returns false once the mailbox is closed.</summary>
    public bool Post(Request request)
    {
        var isTaken = requests.Writer.TryWrite(request);
        Bell.Raise();
        return isTaken;
    }

    public void RemoveNext() => requests.Reader.TryRead(out _);

    /// <summary>Takes no more requests, and refuses those that wait.</summary>
    public void Close(Func<RefusalException> refusal)
    {
        requests.Writer.Complete();
        while (requests.Reader.TryRead(out var request))
        {
            request.Reply.TrySetException(refusal());
        }
    }
}
