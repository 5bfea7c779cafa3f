using System.Diagnostics;
using System.Globalization;
using ClockExchange.ClusterRig;
using ClockExchange.Protocol;
using ClockExchange.Server.Record;
using ClockExchange.Server.Storage;
using ClockExchange.Server.Storage.Postgres;
using Microsoft.EntityFrameworkCore;

namespace ClockExchange.Bench.Cluster;

/// <summary>What open auctions cost a server while nobody bids, and how late it closes those whose time runs out.</summary>
internal sealed class IdleBenchmark : IBenchmark
{
    private const int Closing = 100;

    private static readonly TimeSpan Window = TimeSpan.FromSeconds(20);

    public string Name => "idle";

    public string Description => "The CPU of an idle server. Takes its nodes (0 for SQLite) and the number of open auctions.";

    public void Run(string[] args)
    {
        var numbers = Array.ConvertAll(args, number => int.Parse(number, CultureInfo.InvariantCulture));
        Run(numbers.ElementAtOrDefault(0), numbers is [_, var open] ? open : 10_000).GetAwaiter().GetResult();
    }

    private static async Task Run(int nodes, int open)
    {
        await using var postgres = nodes > 0 ? await LocalPostgres.Create() : null;
        using var redis = new LocalRedis();
        await (nodes > 0 ? redis.Start() : Task.CompletedTask);
        var address = postgres is null ? null : await postgres.NewDatabase();
        using var cluster = new LocalCluster(Math.Max(nodes, 1), address, nodes > 0 ? redis.Address : null);
        await cluster.Start();
        using Database database = address is null ? new SqliteDatabase(cluster.DataFolder) : new PostgresDatabase(address);
        var model = await Model(cluster, new(database));

        foreach (var batch in Enumerable.Range(1, open - 1).Chunk(250))
        {
            await Add(database, model, batch.Select(_ => model.Deadline));
        }

        await Daemon.Until("every auction has an owner", async () =>
        {
            await Task.Delay(1000);
            return !await database.Read(db => db.Auctions.AnyAsync(row => row.Epoch == 0));
        });
        await Task.Delay(Window / 2);

        var (before, databaseBefore, clock) = (cluster.Cpu, postgres?.Cpu, Stopwatch.StartNew());
        await Task.Delay(Window);
        var share = (cluster.Cpu - before) / clock.Elapsed / Math.Max(nodes, 1);
        Console.WriteLine($"{open} open auctions of {model.Members.Length} members and 96 products, on {(nodes > 0 ? $"{nodes} node(s)" : "SQLite")}");
        Console.WriteLine($"Idle: {share:P1} of a core for each server, {(postgres?.Cpu - databaseBefore) / clock.Elapsed ?? 0:P1} for PostgreSQL");
        Console.WriteLine($"Memory: {cluster.Nodes.Max(node => node.Process.WorkingSet64) >> 20} MiB a server");
        Console.WriteLine($"Of {Closing} more whose registration ran out, the latest closed {await Lateness(database, model):F3} s late");
    }

    /// <summary>The first entry of an auction that the server itself has started.</summary>
    private static async Task<Opened> Model(LocalCluster cluster, AuctionStore store)
    {
        var market = (await Crowd.Found(cluster, 1, 20, Crowd.Settings with { RegistrationSeconds = 3600 }, default)).Communities[0];
        var auction = await cluster.As(cluster.Token, default).Post<AuctionInfo>($"markets/{market.Market}/auctions");
        return (await Read(store, auction.Id)).Opened;
    }

    /// <summary>Stores copies of it in markets of their own, as another node would. The API would take minutes.</summary>
    private static Task<Guid[]> Add(Database database, Opened model, IEnumerable<DateTimeOffset> deadlines) => database.Write(async db =>
    {
        var settings = await db.Markets.Where(row => row.Id == model.Market).Select(row => row.Settings).SingleAsync();
        var added = new List<Guid>();
        foreach (var deadline in deadlines)
        {
            // One is enrolled and awaited, which is enough to keep the auction open.
            var member = model.Members[0] with { Id = Guid.NewGuid() };
            var opened = model with
            {
                At = DateTimeOffset.UtcNow,
                Auction = Guid.CreateVersion7(),
                Market = Guid.CreateVersion7(),
                Deadline = deadline,
                Members = [member, .. model.Members[1..]],
            };
            db.Add(new MarketRow { Id = opened.Market, Settings = settings });
            db.Add(new MemberRow { Id = member.Id, Market = opened.Market, Name = member.Name });
            added.Add(AuctionStore.Add(db, opened).Id);
        }

        return added.ToArray();
    });

    private static async Task<double> Lateness(Database database, Opened model)
    {
        var first = DateTimeOffset.UtcNow.AddSeconds(20);
        var auctions = await Add(database, model, Enumerable.Range(0, Closing).Select(i => first.AddSeconds(0.05 * i)));
        await Task.Delay(first.AddSeconds((0.05 * Closing) + 2) - DateTimeOffset.UtcNow);
        var latest = 0.0;
        foreach (var auction in auctions)
        {
            var ledger = await Read(
                new(database), auction, (before, entry) => latest = Math.Max(latest, (entry.At - before.Opened.Deadline).TotalSeconds));
            if (ledger.Standing.Status != Phase.Cancelled)
            {
                throw new InvalidOperationException("An auction has not closed.");
            }
        }

        return latest;
    }

    private static async Task<Ledger> Read(AuctionStore store, Guid auction, Action<Ledger, Entry>? inspect = null)
    {
        var head = await store.Head(auction);
        return await Ledger.Read(store.Read(auction, head.Entry, default), head, inspect);
    }
}
