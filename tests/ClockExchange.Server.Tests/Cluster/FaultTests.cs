using ClockExchange.ClusterRig;

namespace ClockExchange.Server.Tests.Cluster;

public sealed class FaultTests
{
    /// <summary>The full form gives each fault a run of its own, at a real size. The short one has them all in turn.</summary>
    private static readonly bool Full = Environment.GetEnvironmentVariable("CLOCKX_FAULTS") == "full";

    public static TheoryData<Fault[]> Runs =>
        Full ? new(Enum.GetValues<Fault>().Select(fault => new[] { fault })) : [Enum.GetValues<Fault>()];

    [Theory]
    [MemberData(nameof(Runs))]
    public async Task Every_auction_ends_as_without_the_faults_and_no_acknowledged_answer_is_lost(Fault[] faults)
    {
        Stores.NeedBoth();
        await using var postgres = await LocalPostgres.Create();
        using var redis = new LocalRedis();
        await redis.Start();
        var database = await postgres.NewDatabase();
        using var cluster = new LocalCluster(2, database, redis.Address);
        try
        {
            await cluster.Start();
            await new FaultRun(postgres, redis, cluster, database).Run(
                faults,
                members: Full ? 10 : 2,
                Full ? Crowd.Settings : Crowd.Settings with { SlotMinutes = 360, Rounds = 18, Rule = "cce" });
        }
        finally
        {
            await File.WriteAllTextAsync(
                Path.Combine(AppContext.BaseDirectory, $"faults-{faults[0]}.log"), cluster.Log, Exchange.Cancellation);
        }

        Assert.All(
            [LocalPostgres.Password, LocalRedis.Password],
            secret => Assert.False(cluster.Log.Contains(secret, StringComparison.Ordinal), $"The log holds {secret}."));
    }
}
