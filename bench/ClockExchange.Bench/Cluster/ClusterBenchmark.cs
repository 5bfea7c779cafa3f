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
        "The CPU of an answer on SQLite, one node and two. Takes a rule, a market's size, and numbers of nodes (0 for SQLite).";

    public void Run(string[] args)
    {
        settings = settings with { Rule = args.ElementAtOrDefault(0) };
        int[] numbers = [.. args.Skip(1).Select(number => int.Parse(number, CultureInfo.InvariantCulture))];
        members = numbers.Length > 0 ? numbers[0] : members;
        if (LocalPostgres.Programs is null || LocalRedis.Program is null || !OperatingSystem.IsLinux())
        {
            throw new InvalidOperationException("This needs Linux, with postgresql and redis-server installed.");
        }

        Compare(numbers.Length > 1 ? numbers[1..] : [0, 1, 2]).GetAwaiter().GetResult();
    }

    private static async Task<long> Bytes(string address)
    {
        using var database = new PostgresDatabase(address);
        var sizes = await database.Read(
            db => db.Database.SqlQueryRaw<long>("SELECT pg_total_relation_size('\"Entries\"')").ToListAsync());
        return sizes[0];
    }

    private async Task Compare(int[] sizes)
    {
        await using var postgres = await LocalPostgres.Create();
        using var redis = new LocalRedis();
        await redis.Start();
        Console.WriteLine($"{Auctions} auctions at once, each of {members} members, 96 products and {settings.Rounds} rounds");
        Console.WriteLine("                  auctions  answers  CPU ms an answer:         bytes an  peak MiB");
        Console.WriteLine("                  a minute  a second nodes  database  members  answer    a node");
        foreach (var size in sizes)
        {
            var name = size switch { 0 => "SQLite", 1 => "One node", _ => $"{size} nodes" };
            var database = size > 0 ? await postgres.NewDatabase() : null;
            using var cluster = new LocalCluster(Math.Max(size, 1), database, size > 0 ? redis.Address : null);
            await cluster.Start();
            await WarmUp(cluster);
            await Throughput(name, cluster, postgres, database);
        }
    }

    /// <summary>Each process compiles its hot code once, in the background. That is no cost of an answer, so it must be over.</summary>
    private async Task WarmUp(LocalCluster cluster)
    {
        for (var pass = 0; pass < 2; pass++)
        {
            var crowd = await Crowd.Found(cluster, Auctions, 3, settings, default);
            await crowd.Start();
            await crowd.Finish();
            await Daemon.Until("the nodes are quiet", async () =>
            {
                var before = cluster.Cpu;
                await Task.Delay(1000);
                return cluster.Cpu - before < TimeSpan.FromMilliseconds(100);
            });
        }
    }

    private async Task Throughput(string name, LocalCluster cluster, LocalPostgres postgres, string? database)
    {
        var crowd = await Crowd.Found(cluster, Auctions, members, settings, default);
        async Task<double[]> Used() =>
        [
            cluster.Cpu.TotalMilliseconds, postgres.Cpu.TotalMilliseconds, Environment.CpuUsage.TotalTime.TotalMilliseconds,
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
            $"{name,-18}{rate,-10:F0}{answers / seconds,-9:F0}"
            + $"{each[0],-7:F2}{each[1],-10:F2}{each[2],-9:F2}{each[3],-10:F0}{peak}");
    }
}
