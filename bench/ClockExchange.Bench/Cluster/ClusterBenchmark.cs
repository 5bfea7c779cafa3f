using System.Diagnostics;
using System.Globalization;
using ClockExchange.ClusterRig;
using ClockExchange.Protocol;
using ClockExchange.Server.Storage.Postgres;
using Microsoft.EntityFrameworkCore;

namespace ClockExchange.Bench.Cluster;

/// <summary>
/// Many auctions at once on real processes, all on this machine, with a single server on SQLite as the baseline.
/// </summary>
internal sealed class ClusterBenchmark : IBenchmark
{
    private const int Auctions = 50;

    private MarketSettings settings = Crowd.Settings;
    private int members = 20;

    public string Name => "cluster";

    public string Description =>
        "Auctions a minute on one node and on two, and the failover time. Takes a rule and a market's size.";

    public void Run(string[] args)
    {
        settings = settings with { Rule = args.ElementAtOrDefault(0) };
        members = args is [_, var size] ? int.Parse(size, CultureInfo.InvariantCulture) : members;
        if (LocalPostgres.Programs is null || LocalRedis.Program is null || !OperatingSystem.IsLinux())
        {
            throw new InvalidOperationException("This needs Linux, with postgresql and redis-server installed.");
        }

        Run().GetAwaiter().GetResult();
    }

    private static TimeSpan Cpu(LocalCluster cluster) => cluster.Nodes.Aggregate(TimeSpan.Zero, (sum, node) =>
    {
        node.Process.Refresh();
        return sum + node.Process.TotalProcessorTime;
    });

    private static async Task<long> Bytes(string address)
    {
        using var database = new PostgresDatabase(address);
        var sizes = await database.Read(
            db => db.Database.SqlQueryRaw<long>("SELECT pg_total_relation_size('\"Entries\"')").ToListAsync());
        return sizes[0];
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

    private async Task Run()
    {
        await using var postgres = await LocalPostgres.Create();
        using var redis = new LocalRedis();
        await redis.Start();
        Console.WriteLine($"{Auctions} auctions at once, each of {members} members, 96 products and {settings.Rounds} rounds");
        Console.WriteLine("                 auctions  of the    answers  CPU ms an answer:         bytes an  peak MiB");
        Console.WriteLine("                 a minute  baseline  a second nodes  database  members  answer    a node");
        double? baseline = null;
        foreach (var (name, size) in new[] { ("SQLite", 0), ("One node", 1), ("Two nodes", 2) })
        {
            var database = size > 0 ? await postgres.NewDatabase() : null;
            using var cluster = new LocalCluster(Math.Max(size, 1), database, size > 0 ? redis.Address : null);
            await cluster.Start();
            var rate = await Throughput(name, cluster, postgres, database, baseline);
            baseline ??= rate;
            foreach (var signal in size == 2 ? ["KILL", "STOP", "TERM"] : Array.Empty<string>())
            {
                double[] gaps =
                    [await Failover(cluster, signal), await Failover(cluster, signal), await Failover(cluster, signal)];
                Console.WriteLine($"Failover after SIG{signal}: {string.Join(", ", gaps.Order().Select(gap => $"{gap:F1}"))} s");
            }
        }
    }

    private async Task<double> Throughput(
        string name, LocalCluster cluster, LocalPostgres postgres, string? database, double? baseline)
    {
        var warmUp = await Crowd.Found(cluster, Auctions, 5, settings, default);
        await warmUp.Start();
        await warmUp.Finish();

        var crowd = await Crowd.Found(cluster, Auctions, members, settings, default);
        async Task<double[]> Used() =>
        [
            Cpu(cluster).TotalMilliseconds, postgres.Cpu.TotalMilliseconds, Environment.CpuUsage.TotalTime.TotalMilliseconds,
            database is null ? 0 : await Bytes(database),
        ];
        var (before, clock) = (await Used(), Stopwatch.StartNew());
        await crowd.Start();
        await crowd.Finish();
        var (seconds, answers) = (clock.Elapsed.TotalSeconds, crowd.Members.Sum(member => member.Answers.Count));
        if (answers != Auctions * members * settings.Rounds)
        {
            throw new InvalidOperationException($"Only {answers} answers were acknowledged.");
        }

        double[] each = [.. (await Used()).Zip(before, (now, then) => (now - then) / answers)];
        var (rate, peak) = (60 * Auctions / seconds, cluster.Nodes.Max(node => node.Process.PeakWorkingSet64) >> 20);
        Console.WriteLine(
            $"{name,-17}{rate,-10:F0}{rate / (baseline ?? rate),-10:F2}{answers / seconds,-9:F0}"
            + $"{each[0],-7:F2}{each[1],-10:F2}{each[2],-9:F2}{each[3],-10:F0}{peak}");
        return rate;
    }
}
