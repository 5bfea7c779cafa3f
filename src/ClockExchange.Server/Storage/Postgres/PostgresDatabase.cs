using System.Net.Sockets;
using System.Security.Cryptography;
using ClockExchange.Server.Record;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Diagnostics;
using Npgsql;

namespace ClockExchange.Server.Storage.Postgres;

/// <summary>A database on a PostgreSQL server, for one server of the exchange or for all nodes of a cluster.</summary>
public sealed class PostgresDatabase : Database
{
    internal const string IsListed = """SELECT EXISTS (SELECT FROM "Nodes" WHERE "Certificate" = $1)""";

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

    // The key of an advisory lock, beside those of Presence.
    private const string Alone = "x'636c6f636b780003'::bigint";

    private readonly NpgsqlDataSource pool;
    private readonly NpgsqlDataSource source;
    private readonly NpgsqlDataSource unpooled;
    private readonly Presence presence;

    /// <param name="address">The connection string.</param>
    /// <param name="shared">Whether the other nodes of a cluster may use the database too.</param>
    public PostgresDatabase(string address, bool shared = false)
        : this(Connect(address, pooled: true), Connect(address, pooled: false), shared)
    {
    }

    private PostgresDatabase(NpgsqlDataSource pool, NpgsqlDataSource unpooled, bool shared)
        : base(Options(Writable(pool)))
    {
        this.pool = pool;
        this.unpooled = unpooled;
        source = Writable(pool);

        // A pooled connection would keep its locks after it is closed.
        presence = new(Writable(unpooled), shared);
    }

    /// <summary>Also takes the database for this server or its cluster, until this is disposed or the connection ends.</summary>
    public override Task Migrate() => Explained(async () =>
    {
        await presence.Take();
        return await presence.Alone(async () =>
        {
            await base.Migrate();
            return true;
        });
    });

    /// <summary>Takes the database again if the connection that held it has ended.</summary>
    /// <exception cref="SetupException">Another server or cluster has taken it meanwhile.</exception>
    public Task Hold() => presence.Renew();

    /// <inheritdoc cref="Presence.Enrol"/>
    public Task<string> EnrolNode(string certificateHash) => Explained(async () =>
    {
        await presence.Take();
        return await presence.Enrol(certificateHash);
    });

    /// <summary>Whether a node of the cluster has this certificate. It blocks, since a TLS handshake cannot wait otherwise.</summary>
    public bool HasNode(string certificateHash)
    {
        using var command = Writable(unpooled).CreateCommand(IsListed);
        command.Parameters.Add(Value(certificateHash));
        return command.ExecuteScalar() is true;
    }

    public Task<bool> HasTables() => Explained(async () => await Ask("""SELECT to_regclass('"Tokens"') IS NOT NULL""") is true);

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
        presence.Dispose();
        unpooled.Dispose();
        pool.Dispose();
    }

    /// <summary>Whether an error means that PostgreSQL cannot be reached, or does not let us in.</summary>
    public static bool IsAway(Exception error) =>
        IsFailure(error) || error is SocketException or IOException or CryptographicException or UnauthorizedAccessException;

    internal static async Task<object?> Ask(NpgsqlConnection connection, string sql, params object[] values)
    {
        await using var command = new NpgsqlCommand(sql, connection);
        command.Parameters.AddRange(Array.ConvertAll(values, value => new NpgsqlParameter { Value = value }));
        return await command.ExecuteScalarAsync();
    }

    protected override bool IsDuplicate(Exception error) =>
        error is PostgresException { SqlState: PostgresErrorCodes.UniqueViolation };

    private static NpgsqlParameter<T> Value<T>(T value) => new() { TypedValue = value };

    // EF Core builds its services once for each data source, and would take a node that has rejoined 20 times for a mistake.
    private static DbContextOptionsBuilder<ExchangeDb> Options(NpgsqlDataSource source) => new DbContextOptionsBuilder<ExchangeDb>()
        .UseNpgsql(source)
        .ConfigureWarnings(warnings => warnings.Ignore(CoreEventId.ManyServiceProvidersCreatedWarning));

    private static NpgsqlDataSource Connect(string address, bool pooled)
    {
        var settings = PostgresAddress.Parse(address);
        settings.Pooling &= pooled;
        return new NpgsqlDataSourceBuilder(settings.ToString())
            .UsePhysicalConnectionInitializer(
                connection => Ask(connection, Session).GetAwaiter().GetResult(), connection => Ask(connection, Session))
            .Build();
    }

    private static NpgsqlDataSource Writable(NpgsqlDataSource source) =>
        source is NpgsqlMultiHostDataSource several ? several.WithTargetSession(TargetSessionAttributes.ReadWrite) : source;

    private static async Task<T> Explained<T>(Func<Task<T>> work)
    {
        try
        {
            return await work();
        }
        catch (Exception error) when (IsAway(error))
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
