using ClockExchange.Agent;
using ClockExchange.Prosumers.Homes;
using ClockExchange.Protocol;
using ClockExchange.Server.Access;
using ClockExchange.Server.Hosting;
using Microsoft.Extensions.DependencyInjection;

namespace ClockExchange.Cli.Live;

/// <summary>Simulated members and meters. They are clients of the API like any other, so the server sees no preference.</summary>
internal sealed class Demo(HttpClient http, ExchangeClient operating, MarketInfo market, Shell shell, CancellationToken stop)
{
    /// <summary>Sets the street up, starts an auction, and bids in that and any later one until it is stopped.</summary>
    public static async Task Run(ExchangeServer server, Shell shell, CancellationToken stop)
    {
        var address = new UriBuilder(server.Addresses[0]);
        address.Host = address.Host is "0.0.0.0" or "[::]" ? "127.0.0.1" : address.Host;
        using var http = PatientClient.Connect(address.Uri);
        try
        {
            var token = server.FirstToken ?? (await server.Services.GetRequiredService<Tokens>().Issue(null, null)).Token!;
            var operating = new ExchangeClient(http, token, stop);
            var markets = await operating.Get<MarketInfo[]>("markets");
            var market = Array.Find(markets, each => each.Settings.Name == DemoStreet.Market.Name)
                ?? await operating.Post<MarketInfo>("markets", DemoStreet.Market);
            await new Demo(http, operating, market, shell, stop).Play(token);
        }
        catch (Exception error) when (stop.IsCancellationRequested && error is OperationCanceledException or RefusalException)
        {
            // The server is shutting down.
        }
    }

    private async Task Play(string operatorToken)
    {
        var (enrolled, tokens) = (await operating.Get<MemberInfo[]>($"markets/{market.Id}/members"), new List<string>());
        foreach (var name in Enumerable.Range(0, DemoStreet.Homes).Select(DemoStreet.Name))
        {
            tokens.Add(Array.Find(enrolled, member => member.Name == name) is { } known
                ? (await operating.Post<TokenInfo>("tokens", new TokenRequest(market.Id, known.Id))).Token!
                : (await operating.Post<Enrolment>($"markets/{market.Id}/members", new MemberSettings(name))).Token);
        }

        var auctions = await operating.Get<AuctionInfo[]>($"markets/{market.Id}/auctions");
        if (!auctions.Any(auction => auction.Status is Phase.Registering or Phase.Bidding))
        {
            var last = auctions.Max(auction => (DateOnly?)auction.Day);
            await operating.Post<AuctionInfo>($"markets/{market.Id}/auctions", new AuctionRequest(last?.AddDays(1)));
        }

        shell.Print(output =>
        {
            output.WriteLine($"\nAn auction among {DemoStreet.Homes} simulated homes has begun. Watch it in a browser:");
            output.WriteLine($"  as the operator  {http.BaseAddress}#token={operatorToken}");
            output.WriteLine($"  as {DemoStreet.Name(0)}      {http.BaseAddress}#token={tokens[0]}\n");
        });
        await Task.WhenAll(tokens.Select((token, home) => Task.Run(() => Bid(home, token))));
    }

    private async Task Bid(int home, string token)
    {
        IOptimiser Prepare(Terms terms) => new DeviceOptimiser(
            DemoStreet.Build(home, terms), (statement, plan) => ReadMeter(home, terms.Delivery.Day, statement.Award!, plan!))
        {
            // Slowly enough to be watched.
            Pause = () => Task.Delay(Random.Shared.Next(200, 1800), stop),
        };
        try
        {
            await new BiddingAgent(new(new(http, token, stop), Quiet, stop), Prepare, Quiet).Run(once: false);
        }
        catch (RefusalException refusal) when (refusal.Code == Refusal.Unauthenticated)
        {
            // The operator has removed this member.
        }

        static void Quiet(string note)
        {
        }
    }

    /// <summary>Each meter is a little off the plan, and the last one is never read, which leaves a provisional bill.</summary>
    private async Task ReadMeter(int home, DateOnly day, AwardInfo award, HouseholdPlan plan)
    {
        if (home < DemoStreet.Homes - 1)
        {
            var random = new SeededRandom(home);
            var auction = (await operating.Get<AuctionInfo[]>(Invariant($"markets/{market.Id}/auctions?day={day:O}")))[0];
            double?[] meter = [.. plan.Meter.Select(flow => Math.Round(flow + random.Normal(0, 0.03), 3))];
            await operating.Send(
                HttpMethod.Post, $"auctions/{auction.Id}/readings", new MeterReadings([new(award.Member, meter)]));
        }
    }
}
