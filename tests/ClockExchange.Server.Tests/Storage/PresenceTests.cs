using ClockExchange.ClusterRig;
using ClockExchange.Server.Storage.Postgres;
using Microsoft.EntityFrameworkCore;

namespace ClockExchange.Server.Tests.Storage;

/// <summary>Who may use a PostgreSQL database, through restarts and copies of it.</summary>
public sealed class PresenceTests(Stores stores)
{
    private const string Locks = "SELECT count(*)::int FROM pg_locks WHERE locktype = 'advisory'";

    [Fact]
    public async Task A_server_holds_its_database_again_after_a_restart_and_gives_way_if_it_comes_second()
    {
        Stores.NeedPostgres();
        await using var postgres = await LocalPostgres.Create();
        var address = await postgres.NewDatabase();
        using var single = new LocalCluster(1, address, redis: null);
        await single.Start();

        await postgres.Crash();
        await postgres.Start();

        using var second = new PostgresDatabase(address);
        await Daemon.Until(
            "the lock is back", async () => await second.Read(db => db.Database.SqlQueryRaw<int>(Locks).ToListAsync()) is [1]);
        Assert.Contains("another server", (await Assert.ThrowsAsync<SetupException>(second.Migrate)).Message, StringComparison.Ordinal);

        await single[0].Signal("STOP");
        await postgres.Crash();
        await postgres.Start();
        using var third = new PostgresDatabase(address);
        await third.Migrate();
        await single[0].Signal("CONT");

        await single[0].Exit();
        Assert.Equal(1, single[0].Process.ExitCode);
        Assert.Contains("error: PostgreSQL: another server", single.Log, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_copy_of_the_database_has_a_cluster_of_its_own_and_knows_no_node_of_the_original()
    {
        Stores.NeedPostgres();
        await using var postgres = await LocalPostgres.Create();
        var address = await postgres.NewDatabase();
        using PostgresDatabase first = new(address, shared: true), second = new(address, shared: true);
        var cluster = Assert.Single((await Task.WhenAll(first.EnrolNode("first"), second.EnrolNode("second"))).Distinct());

        await using var copy = await postgres.Copy();
        using var staging = new PostgresDatabase($"{address};Port={copy.Port}", shared: true);

        Assert.NotEqual(cluster, await staging.EnrolNode("staging"));
        Assert.Equal((true, false, false), (first.HasNode("second"), first.HasNode("staging"), staging.HasNode("first")));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_node_that_was_cut_off_keeps_its_cluster_unless_another_was_formed(bool isBackFirst)
    {
        var address = await stores.NewDatabase();
        using PostgresDatabase old = new(address, shared: true), fresh = new(address, shared: true);
        var cluster = await old.EnrolNode("old");
        await fresh.Read(db => db.Database.ExecuteSqlRawAsync(
            "SELECT pg_terminate_backend(pid, 60000) FROM pg_stat_activity WHERE datname = current_database() "
            + "AND usename = current_user AND pid <> pg_backend_pid()"));

        if (isBackFirst)
        {
            await old.Hold();
            Assert.Equal(cluster, await fresh.EnrolNode("fresh"));
        }
        else
        {
            Assert.NotEqual(cluster, await fresh.EnrolNode("fresh"));
            Assert.Contains("new cluster", (await Assert.ThrowsAsync<SetupException>(old.Hold)).Message, StringComparison.Ordinal);
        }
    }
}
