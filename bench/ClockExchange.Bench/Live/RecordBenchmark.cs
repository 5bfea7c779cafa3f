using ClockExchange.ClusterRig;
using ClockExchange.Protocol;
using ClockExchange.Server.Audit;
using ClockExchange.Server.Retention;
using ClockExchange.Server.Storage;
using Microsoft.EntityFrameworkCore;

namespace ClockExchange.Bench.Live;

/// <summary>The room that an answer takes, with its share of all else in its record, before and after packing.</summary>
internal sealed class RecordBenchmark : IBenchmark
{
    private const int Auctions = 10;
    private const int Members = 20;

    public string Name => "records";

    public string Description => "Bytes stored for each answer, as written and once packed, on SQLite and PostgreSQL.";

    public void Run(string[] args) => Run(args.FirstOrDefault()).GetAwaiter().GetResult();

    private static async Task Run(string? rule)
    {
        Console.WriteLine($"{Auctions} auctions of {Members} members, 96 products and {Crowd.Settings.Rounds} rounds");
        Console.WriteLine("Bytes an answer  as written  packed  ratio  µs to pack");
        await Compare("SQLite", postgres: null, rule);
        if (LocalPostgres.Programs is not null)
        {
            await using var postgres = await LocalPostgres.Create();
            await Compare("PostgreSQL", await postgres.NewDatabase(), rule);
        }
    }

    private static async Task Compare(string name, string? postgres, string? rule)
    {
        await using var exchange = await new Installation(postgres).Start();
        var markets = new List<(Guid Market, Enrolment[] Members)>();
        for (var i = 0; i < Auctions; i++)
        {
            markets.Add(await exchange.Found(Members, Crowd.Settings with { Rule = rule, Seed = i }, meterOnly: false));
        }

        var empty = await Bytes(exchange, postgres);
        var held = await Task.WhenAll(markets.Select(market => Hold(exchange, market.Market, market.Members)));
        var answers = held.Sum(auction => auction.Answers);
        var written = await Bytes(exchange, postgres) - empty;
        var seconds = await Installation.Seconds(() => exchange.Service<Housekeeper>().Sweep(default));
        var packed = await Bytes(exchange, postgres) - empty;
        foreach (var (auction, _) in held)
        {
            if (!(await Auditor.Audit(await exchange.Operator.Send(HttpMethod.Get, $"auctions/{auction}/record"))).Passed)
            {
                throw new InvalidOperationException("A packed record fails its audit.");
            }
        }

        Console.WriteLine($"{name,-17}{written / answers,-12}{packed / answers,-8}{(double)packed / written,-7:F2}{1e6 * seconds / answers:F0}");
    }

    private static async Task<(Guid Auction, int Answers)> Hold(Installation exchange, Guid market, Enrolment[] members)
    {
        var auction = (await exchange.Operator.Post<AuctionInfo>($"markets/{market}/auctions")).Id;
        var bidders = members.Select((member, i) => new Bidder(exchange.As(member.Token), member.Id, i)).ToList();
        await Task.WhenAll(bidders.Select(bidder => bidder.Bid(auction, _ => Task.CompletedTask)));
        return (auction, bidders.Sum(bidder => bidder.Answers.Count));
    }

    /// <summary>The size of SQLite's file. PostgreSQL keeps freed room for later rows, so its table is compacted first.</summary>
    private static async Task<long> Bytes(Installation exchange, string? postgres)
    {
        if (postgres is not null)
        {
            var database = exchange.Service<Database>();
            await database.Read(db => db.Database.ExecuteSqlRawAsync("VACUUM FULL \"Entries\""));
            return (await database.Read(
                db => db.Database.SqlQueryRaw<long>("SELECT pg_total_relation_size('\"Entries\"')").ToListAsync()))[0];
        }

        await exchange.Stop();
        var bytes = exchange.FileBytes;
        await exchange.Start();
        return bytes;
    }
}
