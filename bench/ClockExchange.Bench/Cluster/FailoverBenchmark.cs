using System.Diagnostics;
using ClockExchange.ClusterRig;

namespace ClockExchange.Bench.Cluster;

internal sealed class FailoverBenchmark : IBenchmark
{
    private const int Auctions = 50;

    public string Name => "failover";

    public string Description => "How long auctions stall when one of two nodes is killed, frozen or stopped. Takes signals.";

    public void Run(string[] args) => Measure(args is [] ? ["KILL", "STOP", "TERM"] : args).GetAwaiter().GetResult();

    private static async Task Measure(string[] signals)
    {
        await using var postgres = await LocalPostgres.Create();
        using var redis = new LocalRedis();
        await redis.Start();
        using var cluster = new LocalCluster(2, await postgres.NewDatabase(), redis.Address);
        await cluster.Start();
        foreach (var signal in signals)
        {
            double[] gaps = [await Failover(cluster, signal), await Failover(cluster, signal), await Failover(cluster, signal)];
            Console.WriteLine($"Failover after SIG{signal}: {string.Join(", ", gaps.Order().Select(gap => $"{gap:F1}"))} s");
        }
    }

    /// <summary>The longest time for which any auction acknowledges no answer, when one of two nodes gets this signal.</summary>
    private static async Task<double> Failover(LocalCluster cluster, string signal)
    {
        var crowd = await Crowd.Found(cluster, Auctions, 2, Crowd.Settings with { Rule = "cce" }, default);
        await crowd.Start();
        await crowd.Reach(5, share: 0.5);
        await cluster[1].Signal(signal);
        await crowd.Finish();
        await cluster[1].End("KILL");
        await cluster.Start(1);
        return crowd.Communities.Max(community =>
        {
            long[] times = [.. community.Members.SelectMany(member => member.Answers).Select(answer => answer.Timestamp).Order()];
            return times.Zip(times.Skip(1), Stopwatch.GetElapsedTime).Max().TotalSeconds;
        });
    }
}
