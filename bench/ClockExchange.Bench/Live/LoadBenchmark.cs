using System.Diagnostics;
using System.Text.Json;
using ClockExchange.Protocol;
using ClockExchange.Server.Record;
using ClockExchange.Server.Storage;

namespace ClockExchange.Bench.Live;

/// <summary>
/// One large auction on loopback. Each round's answers go to the exchange, and also to an endpoint that only parses.
/// </summary>
internal sealed class LoadBenchmark : IBenchmark
{
    private const int Members = 2000;
    private const int Products = 96;
    private const int Rounds = 20;

    public string Name => "load";

    public string Description =>
        "Durable answers a second with 2,000 members, against a bare endpoint. Takes a rule; by default cce.";

    public void Run(string[] args) =>
        (args is [Target.Flag, .. var rest] ? Target.Host(rest) : Run(args.FirstOrDefault("cce"))).GetAwaiter().GetResult();

    private static async Task Run(string rule)
    {
        // Not the temporary folder, which may be in memory.
        var folder = Directory.CreateDirectory(Path.Combine(AppContext.BaseDirectory, $"load-{Guid.NewGuid():N}")).FullName;
        try
        {
            using var exchange = await Target.Start(folder);
            using var bare = await Target.Start();
            var (auction, members) = await Open(exchange, rule);
            await Bid(exchange, bare, auction, members);
            Console.WriteLine($"Server's peak memory  {exchange.PeakBytes >> 20} MiB");
            exchange.Kill();
            await CountStored(folder, auction);
        }
        finally
        {
            Directory.Delete(folder, recursive: true);
        }
    }

    private static async Task<(Guid Auction, string[] Tokens)> Open(Target exchange, string rule)
    {
        var operating = exchange.As(exchange.Token);
        var market = await operating.Post<MarketInfo>(
            "markets", new MarketSettings("Load", "UTC", new([0.3], [0.08]), Rule: rule, Rounds: Rounds, Tolerance: 0, Seed: 0));
        var tokens = new string[Members];
        for (var i = 0; i < Members; i++)
        {
            tokens[i] = (await operating.Post<Enrolment>($"markets/{market.Id}/members", new MemberSettings($"m{i:D4}"))).Token;
        }

        var auction = await operating.Post<AuctionInfo>($"markets/{market.Id}/auctions");
        var limits = new Registration(
            [.. Enumerable.Repeat(-2.0, Products)], [.. Enumerable.Repeat(2.0, Products)], AcceptsMixes: true);
        await Task.WhenAll(
            tokens.Select(token => exchange.As(token).Put<Receipt>($"auctions/{auction.Id}/registration", limits)));
        return (auction.Id, tokens);
    }

    private static async Task Bid(Target exchange, Target bare, Guid auction, string[] tokens)
    {
        var (durable, parsed, asking) = (0.0, 0.0, 0.0);
        var prices = new double[Members][];
        asking += await Time(Ask(0));
        for (var round = 1; round <= Rounds; round++)
        {
            var route = $"auctions/{auction}/rounds/{round}/answer";
            byte[][] bodies =
                [.. prices.Select((own, i) => JsonSerializer.SerializeToUtf8Bytes(new Answer(Wanted(i, own)), Wire.Strict))];

            // Registering has opened the exchange's connections and warmed it up; this does as much for the baseline.
            await Time(i => round == 1 ? bare.Put(route, tokens[i], bodies[i]) : Task.CompletedTask);
            parsed += await Time(i => bare.Put(route, tokens[i], bodies[i]));
            durable += await Time(i => exchange.Put(route, tokens[i], bodies[i]));
            asking += await Time(Ask(round));
        }

        const double answers = Members * Rounds;
        Console.WriteLine($"Bare endpoint         {answers / parsed:N0} bodies a second");
        Console.WriteLine(
            $"Exchange              {answers / durable:N0} durable answers a second, {parsed / durable:F2} of that");
        Console.WriteLine($"Whole auction         {durable + asking:F1} s, with finding and fetching the prices");

        Func<int, Task> Ask(int after) => async i =>
        {
            Query query;
            do
            {
                query = await exchange.As(tokens[i]).Get<Query>($"auctions/{auction}/query?after={after}&wait=60");
            }
            while (query.Round <= after && query.Deadline is not null);
            prices[i] = query.TrialPrices ?? [];
        };
    }

    /// <summary>A falling demand, whose volumes need all 17 digits.</summary>
    private static double[] Wanted(int member, double[] prices) =>
        [.. prices.Select((price, j) => Math.Sin((member * 1.7) + (j * j)) + (0.3 * Math.Cos(j)) + (5 * (0.19 - price)))];

    private static async Task<double> Time(Func<int, Task> ofMember)
    {
        var started = Stopwatch.GetTimestamp();
        await Task.WhenAll(Enumerable.Range(0, Members).Select(i => Task.Run(() => ofMember(i))));
        return Stopwatch.GetElapsedTime(started).TotalSeconds;
    }

    /// <summary>Reads the database of the killed server, and compares each answer with what was sent.</summary>
    private static async Task CountStored(string folder, Guid auction)
    {
        using var database = new SqliteDatabase(folder);
        var store = new AuctionStore(database);
        var head = await store.Head(auction);
        var ledger = await Ledger.Read(store.Read(auction, head.Entry, default), head);
        var whole = ledger.Bidders.Sum(seat => Views.Statement(ledger, seat).Rounds
            .Count(round => round.Package?.SequenceEqual(Wanted(seat.Position, round.TrialPrices)) == true));
        Console.WriteLine(
            $"After a kill          {whole:N0} of {Members * Rounds:N0} answers on disk, in {head.Entry:N0} entries");
        if (whole != Members * Rounds || ledger.Settled is null)
        {
            throw new InvalidOperationException($"Answers were lost, or the auction is not settled: {ledger.Standing}");
        }
    }
}
