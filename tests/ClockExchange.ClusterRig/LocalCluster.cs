using System.Diagnostics;
using System.Text.RegularExpressions;

namespace ClockExchange.ClusterRig;

/// <summary>
/// Processes of 'clockx serve' behind a balancer. Without Redis it is a single server, and without PostgreSQL on SQLite.
/// </summary>
internal sealed partial class LocalCluster : IDisposable
{
    public const string Ready = "Listening on";

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("clockx-nodes");
    private readonly (string? Postgres, string? Redis) stores;
    private readonly (int Web, int Peers)[] ports;
    private readonly Daemon?[] nodes;
    private readonly List<Daemon> started = [];
    private readonly HttpClient http;

    public LocalCluster(int size, string? postgres, string? redis)
    {
        (stores, nodes) = ((postgres, redis), new Daemon?[size]);
        ports = Array.ConvertAll(nodes, _ => (Daemon.FreePort(), Daemon.FreePort()));
        http = new(new Balancer(Array.ConvertAll(ports, port => port.Web))) { BaseAddress = new("http://127.0.0.1") };
    }

    public static string Clockx { get; } = Path.Combine(AppContext.BaseDirectory, "clockx");

    /// <summary>All that the nodes have printed, the killed ones included.</summary>
    public string Log => string.Join('\n', started.Select(node => node.Log));

    /// <summary>The operator's token. It throws unless just one node has made one.</summary>
    public string Token => FirstToken().Matches(Log).Single().Value;

    public IEnumerable<Daemon> Nodes => nodes.OfType<Daemon>();

    /// <summary>The processor time of the nodes so far.</summary>
    public TimeSpan Cpu => Nodes.Aggregate(TimeSpan.Zero, (sum, node) =>
    {
        node.Process.Refresh();
        return sum + node.Process.TotalProcessorTime;
    });

    /// <summary>Where a server without PostgreSQL keeps its database.</summary>
    public string DataFolder => Path.Combine(folder.FullName, "clockx-data");

    public Daemon this[int node] => nodes[node]!;

    public (int Web, int Peers) PortsOf(int node) => ports[node];

    public ExchangeClient As(string token, CancellationToken cancellation) => new(http, token, cancellation);

    public Task Start() => Task.WhenAll(Enumerable.Range(0, nodes.Length).Select(Start));

    public Task Start(int node)
    {
        string[] peers = stores.Redis is null ? [] : ["--node", Invariant($"127.0.0.1:{ports[node].Peers}")];
        var start = new ProcessStartInfo(Clockx, ["serve", "--urls", Invariant($"http://127.0.0.1:{ports[node].Web}"), .. peers])
        {
            WorkingDirectory = folder.FullName,
            Environment = { ["CLOCKX_POSTGRES"] = stores.Postgres, ["CLOCKX_REDIS"] = stores.Redis },
        };
        started.Add(nodes[node] = new(start));
        return this[node].Await(Ready);
    }

    public void Dispose()
    {
        http.Dispose();
        started.ForEach(node => node.Dispose());
        folder.Delete(recursive: true);
    }

    [GeneratedRegex(@"clockx_[\w-]{43}")]
    private static partial Regex FirstToken();
}
