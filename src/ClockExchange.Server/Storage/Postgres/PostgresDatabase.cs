using System.Net.Sockets;
using ClockExchange.Server.Record;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Diagnostics;
using Npgsql;

namespace ClockExchange.Server.Storage.Postgres;

/// <summary>A database on a PostgreSQL server, for one server of the exchange or for all nodes of a cluster.</summary>
public sealed class PostgresDatabase : Database
{
    // An acknowledged answer must be on disk whatever the server's default. The rest frees what a frozen or lost node has locked.
    private const string Session = """
        SELECT set_config('synchronous_commit', 'on', false) WHERE current_setting('synchronous_commit') = 'off';
        SET idle_in_transaction_session_timeout = '15s';
        SET default_transaction_isolation = 'read committed';
        SET tcp_keepalives_idle = 10; SET tcp_keepalives_interval = 5; SET tcp_keepalives_count = 3
        """;

    // One statement, so that an owner that freezes at any moment holds no lock which its successor needs.
    private const string Append = """
        WITH moved AS (
            UPDATE "Auctions" SET "Entries" = $4, "Hash" = $5, "Status" = $6, "Reason" = $7, "Deadline" = $8,
                "OpenIn" = CASE WHEN $8 IS NOT NULL THEN "OpenIn" END,
                "HeldDay" = CASE WHEN $6 <> 'Cancelled' THEN "HeldDay" END
            WHERE "Id" = $1 AND "Epoch" = $2 AND "Entries" = $3
            RETURNING "Id")
        INSERT INTO "Entries" ("Auction", "Number", "Hash", "Content")
        SELECT "Id", number, hash, content FROM moved, unnest($9, $10, $11) AS added(number, hash, content)
        """;

    private const string PutReadings = """
        INSERT INTO "Readings" ("Market", "Day", "Member", "Content") SELECT * FROM unnest($1, $2, $3, $4)
        ON CONFLICT ("Market", "Day", "Member") DO UPDATE SET "Content" = excluded."Content"
        """;

    // The keys of advisory locks. Each begins with "clockx" in ASCII.
    private const string InUse = "x'636c6f636b780001'::bigint";
    private const string Migrating = "x'636c6f636b780002'::bigint";
    private const string Alone = "x'636c6f636b780003'::bigint";

    private readonly NpgsqlDataSource source;
    private readonly bool shared;
    private NpgsqlConnection? presence;

    /// <param name="address">The connection string.</param>
    /// <param name="shared">Whether the other nodes of a cluster may use the database too.</param>
    public PostgresDatabase(string address, bool shared = false)
        : this(Connect(address), shared)
    {
    }

    // EF Core builds its services once for each data source, and would take a node that has rejoined 20 times for a mistake.
    private PostgresDatabase(NpgsqlDataSource source, bool shared)
        : base(new DbContextOptionsBuilder<ExchangeDb>()
            .UseNpgsql(source)
            .ConfigureWarnings(warnings => warnings.Ignore(CoreEventId.ManyServiceProvidersCreatedWarning))) =>
        (this.source, this.shared) = (source, shared);

    /// <summary>Also takes the database for this server or its cluster, until this is disposed or the connection ends.</summary>
    public override Task Migrate() => Explained(async () =>
    {
        presence ??= await source.OpenConnectionAsync();
        if (await Ask(presence, $"SELECT pg_try_advisory_lock{(shared ? "_shared" : "")}({InUse})") is not true)
        {
            throw new SetupException(
                "PostgreSQL: another server is using this database. Only the nodes of a cluster can share one, each with Redis.");
        }

        await Ask(presence, $"SELECT pg_advisory_lock({Migrating})");
        try
        {
            await base.Migrate();
        }
        finally
        {
            await Ask(presence, $"SELECT pg_advisory_unlock({Migrating})");
        }

        return true;
    });

    public Task<bool> HasTables() => Explained(async () => await Ask("""SELECT to_regclass('"Tokens"') IS NOT NULL""") is true);

    /// <summary>What tells this database from every other. A standby that takes over has the same.</summary>
    public Task<string> Identify() => Explained(async () => (string)(await Ask(
        "SELECT system_identifier || '-' || oid FROM pg_control_system(), pg_database WHERE datname = current_database()"))!);

    public override Task<T> WriteAlone<T>(Func<ExchangeDb, Task<T>> work) => Write(async db =>
    {
        await db.Database.ExecuteSqlRawAsync($"SELECT pg_advisory_xact_lock({Alone})");
        return await work(db);
    });

    public override async Task<bool> TryAppend(Lease lease, IReadOnlyList<StoredEntry> entries, Standing standing)
    {
        await using var command = source.CreateCommand(Append);
        command.Parameters.AddRange(new NpgsqlParameter[]
        {
            Value(lease.Auction),
            Value(lease.Epoch),
            Value(entries[0].Receipt.Entry - 1),
            Value(entries[^1].Receipt.Entry),
            Value(entries[^1].Receipt.Hash),
            Value(standing.Status.ToString()),
            Value(standing.Reason),
            Value(standing.Deadline?.ToUnixTimeMilliseconds()),
            Value(entries.Select(entry => entry.Receipt.Entry).ToArray()),
            Value(entries.Select(entry => entry.Receipt.Hash).ToArray()),
            Value(entries.Select(entry => entry.Content).ToArray()),
        });
        return await command.ExecuteNonQueryAsync() > 0;
    }

    public override async Task Put(ExchangeDb db, IReadOnlyList<ReadingRow> rows)
    {
        await using var command = new NpgsqlCommand(PutReadings, (NpgsqlConnection)db.Database.GetDbConnection());
        command.Parameters.Add(Value(rows.Select(row => row.Market).ToArray()));
        command.Parameters.Add(Value(rows.Select(row => row.Day).ToArray()));
        command.Parameters.Add(Value(rows.Select(row => row.Member).ToArray()));
        command.Parameters.Add(Value(rows.Select(row => row.Content).ToArray()));
        await command.ExecuteNonQueryAsync();
    }

    public override void Dispose()
    {
        presence?.Dispose();
        source.Dispose();
    }

    protected override bool IsDuplicate(Exception error) =>
        error is PostgresException { SqlState: PostgresErrorCodes.UniqueViolation };

    private static NpgsqlParameter<T> Value<T>(T value) => new() { TypedValue = value };

    private static NpgsqlDataSource Connect(string address) =>
        new NpgsqlDataSourceBuilder(PostgresAddress.Parse(address).ToString())
        .UsePhysicalConnectionInitializer(
            connection => Ask(connection, Session).GetAwaiter().GetResult(), connection => Ask(connection, Session))
        .Build();

    private static async Task<object?> Ask(NpgsqlConnection connection, string sql)
    {
        await using var command = new NpgsqlCommand(sql, connection);
        return await command.ExecuteScalarAsync();
    }

    private static async Task<T> Explained<T>(Func<Task<T>> work)
    {
        try
        {
            return await work();
        }
        catch (Exception error) when (IsFailure(error) || error is SocketException)
        {
            var cause = error.GetBaseException();
            throw new SetupException(
                $"PostgreSQL: the database cannot be used. {(cause as PostgresException)?.MessageText ?? cause.Message}");
        }
    }

    private async Task<object?> Ask(string sql)
    {
        await using var connection = await source.OpenConnectionAsync();
        return await Ask(connection, sql);
    }
}
