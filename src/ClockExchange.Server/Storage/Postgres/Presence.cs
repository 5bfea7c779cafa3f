using System.Data;
using Npgsql;

namespace ClockExchange.Server.Storage.Postgres;

/// <summary>
/// The session whose advisory locks show that a server is using a database. The locks end with the session, as in a restart of
/// PostgreSQL, so <see cref="Renew"/> takes them again.
/// </summary>
/// <param name="source">The database.</param>
/// <param name="shared">Whether the other nodes of a cluster may use it too.</param>
internal sealed class Presence(NpgsqlDataSource source, bool shared) : IDisposable
{
    // The keys of advisory locks. Each begins with "clockx" in ASCII.
    private const string InUse = "x'636c6f636b780001'::bigint";
    private const string Starting = "x'636c6f636b780002'::bigint";
    private const string Joined = "x'636c6f636b780004'::bigint";

    private const string Session = "pid || ' ' || extract(epoch FROM backend_start)";

    private NpgsqlConnection? connection;
    private object? session;
    private string? certificate;

    /// <exception cref="SetupException">Another server is using the database.</exception>
    public async Task Take()
    {
        if (connection is not null)
        {
            return;
        }

        connection = await source.OpenConnectionAsync();
        try
        {
            // After a break in the network, PostgreSQL may not have noticed yet that our last session is gone.
            if (session is not null
                && await Ask($"SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE {Session} = $1", session) is true)
            {
                throw new IOException("The last session is still ending.");
            }

            session = await Ask($"SELECT {Session} FROM pg_stat_activity WHERE pid = pg_backend_pid()");
            if (await Ask($"SELECT pg_try_advisory_lock{(shared ? "_shared" : "")}({InUse})") is not true)
            {
                throw new SetupException(
                    "PostgreSQL: another server is using this database. Only the nodes of a cluster can share one, each with Redis.");
            }

            if (certificate is not null && await Alone(() => Rejoin(certificate)) is not true)
            {
                throw new SetupException("PostgreSQL: other nodes have formed a new cluster while this one was cut off.");
            }
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    /// <inheritdoc cref="Take"/>
    public async Task Renew()
    {
        try
        {
            await (connection is null ? Task.CompletedTask : Ask("SELECT 1"));
        }
        catch (Exception error) when (Database.IsFailure(error) || error is InvalidOperationException)
        {
            Dispose();
        }

        await Take();
    }

    /// <summary>Works while no other server that is starting does.</summary>
    public async Task<T> Alone<T>(Func<Task<T>> work)
    {
        // One statement that waited would time out behind a long migration.
        while (await Ask($"SELECT pg_try_advisory_lock({Starting})") is not true)
        {
            await Task.Delay(100);
        }

        try
        {
            return await work();
        }
        finally
        {
            if (connection is { State: ConnectionState.Open })
            {
                await Ask($"SELECT pg_advisory_unlock({Starting})");
            }
        }
    }

    /// <summary>
    /// Lists a node by the hash of its certificate, and returns the name of its cluster. A node that finds no other connected
    /// starts a new list under a new name. No copy of a database has its sessions, so no copy ever has its cluster.
    /// </summary>
    public Task<string> Enrol(string hash) => Alone(async () =>
    {
        await Ask("""CREATE TABLE IF NOT EXISTS "Nodes" ("Certificate" text PRIMARY KEY, "Cluster" text NOT NULL)""");
        if (await Ask($"SELECT pg_try_advisory_xact_lock({Joined})") is true)
        {
            await Ask("""DELETE FROM "Nodes" """);
        }

        var cluster = await Ask("""SELECT "Cluster" FROM "Nodes" LIMIT 1""") as string ?? $"{Guid.NewGuid():N}";
        await Ask("""INSERT INTO "Nodes" VALUES ($1, $2)""", hash, cluster);
        await Ask($"SELECT pg_advisory_lock_shared({Joined})");
        certificate = hash;
        return cluster;
    });

    public void Dispose()
    {
        connection?.Dispose();
        connection = null;
    }

    private async Task<object?> Rejoin(string hash)
    {
        await Ask($"SELECT pg_advisory_lock_shared({Joined})");
        return await Ask(PostgresDatabase.IsListed, hash);
    }

    private Task<object?> Ask(string sql, params object[] values) => PostgresDatabase.Ask(connection!, sql, values);
}
