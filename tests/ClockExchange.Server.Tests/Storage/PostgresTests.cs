using ClockExchange.ClusterRig;
using ClockExchange.Server.Storage;
using ClockExchange.Server.Storage.Postgres;
using Microsoft.EntityFrameworkCore;

namespace ClockExchange.Server.Tests.Storage;

public sealed class PostgresTests(Stores stores) : StorageSuite
{
    private const string Layout = """
        SELECT concat_ws(' ', table_name, column_name, data_type, is_nullable) FROM information_schema.columns
        WHERE table_schema = 'public' AND table_name !~ '^__EF'
        UNION SELECT indexdef FROM pg_indexes WHERE schemaname = 'public' AND tablename !~ '^__EF' ORDER BY 1
        """;

    private string address = "";

    [Fact]
    public async Task The_migrations_build_the_tables_of_the_model()
    {
        using var fromModel = new PostgresDatabase(await stores.NewDatabase());
        await fromModel.Read(db => db.Database.EnsureCreatedAsync());
        Assert.Equal(await Select<string>(fromModel, Layout), await Select<string>(Database, Layout));
    }

    [Theory]
    [InlineData("off", "on")]
    [InlineData("remote_apply", "remote_apply")]
    public async Task Every_commit_is_synced_whatever_the_default(string given, string used)
    {
        using var database = new PostgresDatabase($"{address};Options=-c synchronous_commit={given};Maximum Pool Size=1");
        Assert.Equal([used], await Select<string>(database, "SHOW synchronous_commit"));
        Assert.Equal([used], await Select<string>(database, "SHOW synchronous_commit"));
    }

    [Fact]
    public async Task Only_the_nodes_of_a_cluster_share_a_database_and_may_all_start_at_once()
    {
        await AssertRefused(address, "another server");
        await AssertRefused(address, "another server", shared: true);

        var empty = await stores.NewDatabase();
        using PostgresDatabase first = new(empty, shared: true), second = new(empty, shared: true);
        using PostgresDatabase third = new(empty, shared: true);
        await Task.WhenAll(new[] { first, second, third }.Select(node => Task.Run(node.Migrate)));
        await AssertRefused(empty, "another server");
    }

    [Fact]
    public async Task A_database_that_cannot_be_used_is_refused_with_the_cause()
    {
        await AssertRefused(address + "-wrong", "password authentication failed");
        await AssertRefused(address + ";Database=missing", "\"missing\" does not exist");
        await AssertRefused(address + ";Database=postgres", "permission denied");
        await AssertRefused($"{address};Port={Daemon.FreePort()}", "refused");
    }

    internal override async Task<Database> CreateEmpty() => new PostgresDatabase(address = await stores.NewDatabase());

    private static async Task AssertRefused(string address, string cause, bool shared = false)
    {
        using var database = new PostgresDatabase(address, shared);
        var error = await Assert.ThrowsAsync<SetupException>(database.Migrate);
        Assert.Contains(cause, error.Message, StringComparison.Ordinal);
        Assert.DoesNotContain(LocalPostgres.Password, error.ToString(), StringComparison.Ordinal);
    }
}
