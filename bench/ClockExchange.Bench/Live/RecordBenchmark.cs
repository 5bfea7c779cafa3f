using ClockExchange.Agent;
using ClockExchange.Cli.Live;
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
    private const int Auctions = 5;
    private const int Members = 20;

    private delegate Task Bidding(ExchangeClient client, Guid auction, Guid member, int number);

    public string Name => "records";

    public string Description => "Bytes stored for each answer, as written and once packed. Takes homes or formulas.";

    public void Run(string[] args) => Run(args.FirstOrDefault()).GetAwaiter().GetResult();

    private static async Task Run(string? only)
    {
        Console.WriteLine($"{Auctions} auctions of {Members} members, 96 products and {Crowd.Settings.Rounds} rounds");
        Console.WriteLine($"{"Bytes an answer",-26}as written  packed  ratio");
        await using var postgres = LocalPostgres.Programs is null ? null : await LocalPostgres.Create();
        (string Name, Bidding Bid)[] kinds = [("homes", AsHome), ("formulas", ByFormula)];
        foreach (var (name, bid) in kinds.Where(kind => only is null || kind.Name == only))
        {
            await Compare($"SQLite, {name}", postgres: null, bid);
            await (postgres is null ? Task.CompletedTask : Compare($"PostgreSQL, {name}", await postgres.NewDatabase(), bid));
        }
    }

    /// <summary>A home of the demo: a load, and for some a roof, a battery or a washer.</summary>
    private static Task AsHome(ExchangeClient client, Guid auction, Guid member, int number) => new BiddingAgent(
        new(client, _ => { }, default),
        terms => new DeviceOptimiser(DemoStreet.Build(number, terms), (_, _) => Task.CompletedTask),
        _ => { }).Run(once: true);

    /// <summary>No number of its answers ever recurs, which packs worst.</summary>
    private static Task ByFormula(ExchangeClient client, Guid auction, Guid member, int number) =>
        new Bidder(client, member, number).Bid(auction, _ => Task.CompletedTask);

    private static async Task Compare(string name, string? postgres, Bidding bid)
    {
        await using var exchange = await new Installation(postgres).Start();
        var markets = new List<(Guid Market, Enrolment[] Members)>();
        for (var i = 0; i < Auctions; i++)
        {
            markets.Add(await exchange.Found(Members, Crowd.Settings with { Seed = i }, meterOnly: false));
        }

        var empty = await Bytes(exchange, postgres);
        var held = await Task.WhenAll(markets.Select(market => Hold(exchange, market.Market, market.Members, bid)));
        var answers = held.Sum(auction => auction.Answers);
        var written = await Bytes(exchange, postgres) - empty;
        await exchange.Service<Housekeeper>().Sweep(default);
        var packed = await Bytes(exchange, postgres) - empty;
        foreach (var (auction, _) in held)
        {
            if (!(await Auditor.Audit(await exchange.Operator.Send(HttpMethod.Get, $"auctions/{auction}/record"))).Passed)
            {
                throw new InvalidOperationException("A packed record fails its audit.");
            }
        }

        Console.WriteLine($"{name,-26}{written / answers,-12}{packed / answers,-8}{(double)packed / written:F2}");
    }

    private static async Task<(Guid Auction, int Answers)> Hold(Installation exchange, Guid market, Enrolment[] members, Bidding bid)
    {
        var auction = (await exchange.Operator.Post<AuctionInfo>($"markets/{market}/auctions")).Id;
        await Task.WhenAll(members.Select((member, i) => bid(exchange.As(member.Token), auction, member.Id, i)));
        return (auction, (await exchange.Operator.Get<AuctionProgress>($"auctions/{auction}")).Rounds.Sum(round => round.Answers));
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
