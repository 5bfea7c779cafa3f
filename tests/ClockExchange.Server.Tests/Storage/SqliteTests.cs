using ClockExchange.Server.Storage;
using Microsoft.EntityFrameworkCore;

namespace ClockExchange.Server.Tests.Storage;

public sealed class SqliteTests : StorageSuite
{
    private const string Layout = """
        SELECT t.name || ' ' || c.name || ' ' || c.type || ' ' || c."notnull" || ' ' || c.pk
        FROM sqlite_schema t, pragma_table_info(t.name) c WHERE t.type = 'table' AND t.name NOT GLOB '__EF*'
        UNION SELECT sql FROM sqlite_schema WHERE type = 'index' AND sql IS NOT NULL
        """;

    private readonly TempFolder folder = new();

    public override async ValueTask DisposeAsync()
    {
        await base.DisposeAsync();
        folder.Dispose();
    }

    [Fact]
    public async Task The_migrations_build_the_tables_of_the_model()
    {
        using var other = new TempFolder();
        using var fromModel = new SqliteDatabase(other.Root);
        await fromModel.Read(db => db.Database.EnsureCreatedAsync());
        Assert.Equal(await Select<string>(fromModel, Layout), await Select<string>(Database, Layout));
    }

    [Fact]
    public async Task Every_commit_is_synced_to_a_write_ahead_log()
    {
        Assert.Equal(["wal"], await Select<string>(Database, "PRAGMA journal_mode"));
        Assert.Equal([2], await Select<int>(Database, "PRAGMA synchronous"));
        Assert.Equal([1], await Select<int>(Database, "PRAGMA fullfsync"));
    }

    [Fact]
    public async Task A_second_server_cannot_take_the_folder()
    {
        using var second = new SqliteDatabase(folder.Root);
        Assert.Contains(
            "another server", (await Assert.ThrowsAsync<SetupException>(second.Migrate)).Message, StringComparison.Ordinal);
    }

    internal override Task<Database> CreateEmpty() => Task.FromResult<Database>(new SqliteDatabase(folder.Root));
}
