using System.Diagnostics;
using System.Globalization;

namespace ClockExchange.ClusterRig;

/// <summary>
/// A PostgreSQL server on loopback, in a temporary folder. The exchange's role has a password and no special rights.
/// </summary>
internal sealed class LocalPostgres : IAsyncDisposable
{
    public const string Password = "tide-and-lantern";

    private const string Versions = "/usr/lib/postgresql";

    // PostgreSQL refuses to run as root.
    private static readonly string User = Environment.IsPrivilegedProcess ? "nobody" : "";

    private readonly string folder = Directory.CreateTempSubdirectory("clockx-postgres").FullName;
    private Daemon? server;
    private int databases;

    private LocalPostgres()
    {
    }

    public static string? Programs { get; } = Path.GetDirectoryName(
        Daemon.Find(
            "initdb", Directory.Exists(Versions) ? [.. Directory.GetDirectories(Versions).Select(one => one + "/bin")] : []));

    /// <summary>Its data, and its socket.</summary>
    public string Folder => folder;

    public int Port { get; } = Daemon.FreePort();

    /// <summary>The processor time of the server's processes, those that have ended included. Linux only.</summary>
    public TimeSpan Cpu => TimeSpan.FromMilliseconds(10 * Directory.GetDirectories("/proc").Sum(Ticks));

    public static async Task<LocalPostgres> Create()
    {
        var postgres = new LocalPostgres();
        try
        {
            await postgres.Own();
            await Daemon.Run(postgres.Program("initdb", "-D", ".", "-U", "admin", "-E", "UTF8", "--no-locale", "--no-sync"));
            await File.WriteAllTextAsync(
                Path.Combine(postgres.folder, "pg_hba.conf"),
                "local all admin peer map=owner\nlocal replication admin peer map=owner\nlocal all clockx scram-sha-256\n"
                    + "host all clockx 127.0.0.1/32 scram-sha-256\n");
            await File.WriteAllTextAsync(Path.Combine(postgres.folder, "pg_ident.conf"), "owner /.* admin\n");
            await postgres.Start();
            await postgres.Administer($"CREATE ROLE clockx LOGIN PASSWORD '{Password}'");
            return postgres;
        }
        catch
        {
            await postgres.DisposeAsync();
            throw;
        }
    }

    /// <summary>The connection string of a new, empty database.</summary>
    public async Task<string> NewDatabase()
    {
        var name = Invariant($"exchange{Interlocked.Increment(ref databases)}");
        await Administer($"CREATE DATABASE {name} OWNER clockx");
        return Invariant($"Host=127.0.0.1;Port={Port};Database={name};Username=clockx;Password={Password}");
    }

    /// <summary>Starts a second server from a copy of this one's files, as a restored snapshot is.</summary>
    public async Task<LocalPostgres> Copy()
    {
        var copy = new LocalPostgres();
        await copy.Own();
        await Daemon.Run(Program(
            "pg_basebackup", "-h", folder, "-p", Invariant($"{Port}"), "-U", "admin", "-D", copy.folder, "-c", "fast", "--no-sync"));
        await copy.Start();
        return copy;
    }

    /// <summary>Restarts with TLS. A client that shows a certificate must have it from the same authority.</summary>
    public async Task Secure(string certificate, string key, string authority)
    {
        await Crash();
        await File.WriteAllTextAsync(Path.Combine(folder, "server.crt"), certificate);
        await File.WriteAllTextAsync(Path.Combine(folder, "server.key"), key);
        await File.WriteAllTextAsync(Path.Combine(folder, "root.crt"), authority);
        await File.AppendAllTextAsync(Path.Combine(folder, "postgresql.conf"), "ssl = on\nssl_ca_file = 'root.crt'\n");
        await Daemon.Run(new("chmod", ["600", Path.Combine(folder, "server.key")]));
        await Own();
        await Start();
    }

    public Task Start()
    {
        server?.Dispose();
        server = new(Program("postgres", "-D", ".", "-h", "127.0.0.1", "-p", Invariant($"{Port}"), "-k", folder));
        return server.Await("ready to accept connections");
    }

    /// <summary>Ends the server at once and with no checkpoint, so that its next start is a crash recovery.</summary>
    public Task Crash() => server?.End("QUIT") ?? Task.CompletedTask;

    public async ValueTask DisposeAsync()
    {
        await Crash();
        server?.Dispose();
        Directory.Delete(folder, recursive: true);
    }

    private Task Own() => User.Length > 0 ? Daemon.Run(new("chown", ["-R", User, folder])) : Task.CompletedTask;

    public Task Administer(string sql) =>
        Daemon.Run(Program("psql", "-X", "-h", folder, "-p", Invariant($"{Port}"), "-U", "admin", "-d", "postgres", "-c", sql));

    private ProcessStartInfo Program(string name, params string[] args) =>
        new(Path.Combine(Programs!, name), args)
        {
            WorkingDirectory = folder,
            UserName = User,
            Environment = { ["LC_ALL"] = "C" },
        };

    private long Ticks(string process)
    {
        try
        {
            var (stat, id) = (File.ReadAllText(process + "/stat").Split(") ")[^1].Split(' '), Invariant($"{server!.Process.Id}"));
            return stat[1] == id || Path.GetFileName(process) == id
                ? stat[11..15].Sum(ticks => long.Parse(ticks, CultureInfo.InvariantCulture))
                : 0;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or IndexOutOfRangeException)
        {
            return 0;
        }
    }
}
