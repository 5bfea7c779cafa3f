namespace ClockExchange.ClusterRig;

/// <summary>A Redis server on loopback, with a password, in a temporary folder.</summary>
internal sealed class LocalRedis : IDisposable
{
    public const string Password = "moss-and-compass";

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("clockx-redis");
    private readonly int port = Daemon.FreePort();
    private Daemon? server;

    public static string? Program { get; } = Daemon.Find("redis-server");

    public string Address => Invariant($"127.0.0.1:{port},password={Password}");

    public Task Start()
    {
        string[] args = ["--bind", "127.0.0.1", "--port", Invariant($"{port}"), "--requirepass", Password, "--save", ""];
        server = new(new(Program!, [.. args, "--appendonly", "yes", "--appendfsync", "always", "--dir", folder.FullName]));
        return server.Await("Ready to accept connections");
    }

    public void Kill(bool loseData = false)
    {
        server?.Dispose();
        server = null;
        if (loseData)
        {
            folder.Delete(recursive: true);
            folder.Create();
        }
    }

    public void Dispose()
    {
        Kill();
        folder.Delete(recursive: true);
    }
}
