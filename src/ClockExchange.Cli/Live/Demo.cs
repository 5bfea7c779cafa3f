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
    /// <summary>In kWh: how far a meter is typically off the plan in a slot.</summary>
    private const double MeterError = 0.03;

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
        var members = await Enrol();
        var tokens = members.ConvertAll(member => member.Token);
        var auctions = await operating.Get<AuctionInfo[]>($"markets/{market.Id}/auctions");
        if (auctions is [])
        {
            await AddHistory(members);
        }

        // The first auction is for yesterday, since only a day that has ended can have readings and bills.
        if (!auctions.Any(auction => auction.Status is Phase.Registering or Phase.Bidding))
        {
            var day = auctions is [] ? DemoStreet.Today.AddDays(-1) : auctions.Max(auction => auction.Day).AddDays(1);
            await operating.Post<AuctionInfo>($"markets/{market.Id}/auctions", new AuctionRequest(day));
        }

        shell.Print(output =>
        {
            output.WriteLine($"\nAn auction among {DemoStreet.Homes} simulated homes has begun. Watch it in a browser:");
            output.WriteLine($"  as the operator  {http.BaseAddress}#token={operatorToken}");
            output.WriteLine($"  as {DemoStreet.Name(0)}      {http.BaseAddress}#token={tokens[0]}\n");
        });
        await Task.WhenAll(Enumerable.Range(0, DemoStreet.Homes)
            .Where(home => !DemoStreet.HasOnlyMeter(home))
            .Select(home => Task.Run(() => Bid(home, tokens[home])))
            .Append(auctions is [] ? AuctionTomorrow() : Task.CompletedTask));
    }

    /// <summary>Follows the first auction with one for tomorrow, which gives the pages their cheap hours.</summary>
    private async Task AuctionTomorrow()
    {
        var route = $"markets/{market.Id}/auctions";
        while (await operating.Find<AuctionInfo>($"{route}/open") is not null)
        {
            await Task.Delay(TimeSpan.FromSeconds(1), stop);
        }

        try
        {
            await operating.Post<AuctionInfo>(route, new AuctionRequest());
        }
        catch (RefusalException refusal) when (refusal.Code is Refusal.Conflict or Refusal.Invalid)
        {
            // The operator has started one itself, or has removed the members.
        }
    }

    private async Task<List<Enrolment>> Enrol()
    {
        var enrolled = await operating.Get<MemberInfo[]>($"markets/{market.Id}/members");
        var members = new List<Enrolment>();
        for (var home = 0; home < DemoStreet.Homes; home++)
        {
            var settings = new MemberSettings(DemoStreet.Name(home), MeterOnly: DemoStreet.HasOnlyMeter(home));
            if (Array.Find(enrolled, member => member.Name == settings.Name) is { } known)
            {
                var token = await operating.Post<TokenInfo>("tokens", new TokenRequest(market.Id, known.Id));
                members.Add(new(known.Id, known.Name, token.Token!));
            }
            else
            {
                members.Add(await operating.Post<Enrolment>($"markets/{market.Id}/members", settings));
            }
        }

        return members;
    }

    /// <summary>
    /// Adds the readings since the start of the month before yesterday's, and issues that month's statements. Of yesterday it adds
    /// those who have only a meter, except the last, which leaves the operator something to do.
    /// </summary>
    private async Task AddHistory(List<Enrolment> members)
    {
        var yesterday = DemoStreet.Today.AddDays(-1);
        var first = yesterday.AddDays(1 - yesterday.Day).AddMonths(-1);
        for (var day = first; day <= yesterday; day = day.AddDays(1))
        {
            Reading[] readings =
            [
                .. Enumerable.Range(0, DemoStreet.Homes)
                    .Where(home => day < yesterday || (DemoStreet.HasOnlyMeter(home) && home < DemoStreet.Homes - 1))
                    .Select(home => Measure(home, members[home].Id, DemoStreet.Flow(home, day))),
            ];
            var route = Invariant($"markets/{market.Id}/readings/{day:O}");
            await operating.Send(HttpMethod.Post, route, new MeterReadings(readings));
        }

        await operating.Send(HttpMethod.Post, Invariant($"markets/{market.Id}/statements/{first:yyyy-MM}"));
    }

    private static Reading Measure(int home, Guid member, IEnumerable<double> planned)
    {
        var random = new SeededRandom(home);
        return new(member, [.. planned.Select(flow => Math.Round(flow + random.Normal(0, MeterError), 3))]);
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

    private async Task ReadMeter(int home, DateOnly day, AwardInfo award, HouseholdPlan plan)
    {
        if (day < DemoStreet.Today)
        {
            var auction = (await operating.Get<AuctionInfo[]>(Invariant($"markets/{market.Id}/auctions?day={day:O}")))[0];
            var readings = new MeterReadings([Measure(home, award.Member, plan.Meter)]);
            await operating.Send(HttpMethod.Post, $"auctions/{auction.Id}/readings", readings);

            // Asking for the bills books the reading, which the open pages then show.
            await operating.Get<MemberBill[]>($"auctions/{auction.Id}/bills");
        }
    }
}
