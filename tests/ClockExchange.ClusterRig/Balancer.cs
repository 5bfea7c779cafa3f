namespace ClockExchange.ClusterRig;

/// <summary>
/// Stands in for a load balancer: it takes the healthy nodes in turn, and drops its requests to one that falls silent.
/// </summary>
internal sealed class Balancer : DelegatingHandler
{
    private readonly CancellationTokenSource disposed = new();
    private readonly int[] ports;

    // Null while a node is unhealthy.
    private readonly CancellationTokenSource?[] health;
    private int turn;

    public Balancer(int[] ports)
        : base(new SocketsHttpHandler { UseProxy = false })
    {
        (this.ports, health) = (ports, new CancellationTokenSource?[ports.Length]);
        Array.ForEach([.. Enumerable.Range(0, ports.Length)], node => _ = Probe(node, disposed.Token));
    }

    protected override async Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken cancellationToken)
    {
        // The scrambling keeps a member's queries and answers from each falling to one node.
        var first = HashCode.Combine(Interlocked.Increment(ref turn)) & 0xffff;
        var node = Enumerable.Range(first, ports.Length).Select(i => i % ports.Length).FirstOrDefault(i => health[i] is not null);
        request.RequestUri = new UriBuilder(request.RequestUri!) { Port = ports[node] }.Uri;

        // A POST cannot be repeated, so it is never dropped.
        var silent = request.Method == HttpMethod.Post ? default : health[node]?.Token ?? new(canceled: true);
        using var either = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken, silent);
        var response = await base.SendAsync(request, either.Token);
        await response.Content.LoadIntoBufferAsync(either.Token);
        return response;
    }

    protected override void Dispose(bool disposing)
    {
        disposed.Cancel();
        disposed.Dispose();
        base.Dispose(disposing);
    }

    private async Task Probe(int node, CancellationToken stop)
    {
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { Timeout = TimeSpan.FromSeconds(5) };
        for (; ; await Task.Delay(250, stop))
        {
            try
            {
                // Any answer will do, since the nodes are to be asked while their database is away too.
                (await http.GetAsync(new Uri(Invariant($"http://127.0.0.1:{ports[node]}/health")), stop)).Dispose();
                health[node] ??= new();
            }
            catch (Exception error) when (error is HttpRequestException or OperationCanceledException)
            {
                await (Interlocked.Exchange(ref health[node], null)?.CancelAsync() ?? Task.CompletedTask);
            }
        }
    }
}
