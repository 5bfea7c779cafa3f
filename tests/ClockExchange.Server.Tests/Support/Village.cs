using ClockExchange.Billing;

namespace ClockExchange.Server.Tests.Support;

/// <summary>
/// A market with four slots a day and members whose demand falls with the price, driven step by step over HTTP.
/// </summary>
internal sealed class Village(ExchangeClient operating, Guid market, Enrolment[] members, ExchangeClient[] clients)
{
    public static MarketSettings Settings { get; } = new(
        "Village", "Europe/Vienna", new([0.30], [0.10]), SlotMinutes: 360, Rule: "cce", Rounds: 3, Tolerance: 0, Seed: 1);

    public static MarketSettings Firm { get; } = Settings with { Settlement = SettlementRule.Firm };

    public static Registration Limits { get; } = new([-5, -5, -5, -5], [5, 5, 5, 5], AcceptsMixes: true);

    public static DateOnly Day { get; } = new(2026, 6, 21);

    public ExchangeClient Operator => operating;

    public Guid Market => market;

    public Enrolment[] Members => members;

    public Guid Auction { get; set; }

    public string Route => $"auctions/{Auction}";

    public ExchangeClient this[int member] => clients[member];

    public static Task<Village> Found(Exchange exchange, MarketSettings? settings = null, int size = 3) =>
        Found(exchange.Operator, exchange.As, settings, size);

    public static async Task<Village> Found(
        ExchangeClient operating, Func<string, ExchangeClient> connect, MarketSettings? settings = null, int size = 3)
    {
        var market = await operating.Post<MarketInfo>("markets", settings ?? Settings);
        var members = new Enrolment[size];
        for (var i = 0; i < size; i++)
        {
            members[i] = await operating.Post<Enrolment>($"markets/{market.Id}/members", new MemberSettings($"home-{i:D2}"));
        }

        return new(operating, market.Id, members, Array.ConvertAll(members, member => connect(member.Token)));
    }

    public static double[] Wanted(int member, IEnumerable<double> prices) =>
        [.. prices.Select((price, slot) => (2 * Math.Sin((3 * member) + slot + 1)) + (17 * (0.2 - price)))];

    public async Task<Village> Start(DateOnly? day = null)
    {
        Auction = (await operating.Post<AuctionInfo>($"markets/{market}/auctions", new AuctionRequest(day ?? Day))).Id;
        return this;
    }

    /// <summary>Starts an auction through a client that repeats requests, whose first may have succeeded unheard.</summary>
    public async Task StartOnce(DateOnly day)
    {
        try
        {
            await Start(day);
        }
        catch (RefusalException refusal) when (refusal.Code == Refusal.Conflict)
        {
            Auction = Assert.Single(await operating.Get<AuctionInfo[]>(Invariant($"markets/{market}/auctions?day={day:O}"))).Id;
        }
    }

    /// <summary>Starts an auction, and registers everybody.</summary>
    public async Task<Village> Open(DateOnly? day = null)
    {
        await Start(day);
        await Task.WhenAll(members.Select((_, i) => Register(i)));
        await Query(0, after: 0);
        return this;
    }

    /// <summary>Answers every round from the open one to the end.</summary>
    public async Task<AuctionResult> Finish()
    {
        for (var query = await Query(0, 0); query.Deadline is not null; query = await Query(0, query.Round))
        {
            await Task.WhenAll(members.Select((_, i) => Answer(i, query.Round)));
        }

        return await operating.Get<AuctionResult>($"{Route}/result");
    }

    public Task<Receipt> Register(int member, Registration? registration = null) =>
        clients[member].Put<Receipt>($"{Route}/registration", registration ?? Limits);

    public Task<Query> Query(int member, int after) => clients[member].Get<Query>($"{Route}/query?after={after}&wait=30");

    public async Task<Receipt> Answer(int member, int round) =>
        await Answer(member, round, Wanted(member, (await Query(member, round - 1)).TrialPrices!));

    public Task<Receipt> Answer(int member, int round, params double[] package) =>
        clients[member].Put<Receipt>($"{Route}/rounds/{round}/answer", new Answer(package));

    public Task<Statement> Statement(int member) => clients[member].Get<Statement>($"{Route}/statement");

    public Task<AuctionProgress> Progress() => operating.Get<AuctionProgress>(Route);

    public Task Read(int member, params double?[] meter) =>
        operating.Send(HttpMethod.Post, $"{Route}/readings", new MeterReadings([new(members[member].Id, meter)]));

    /// <summary>Hands in a day's readings of the first members, with or without an auction. Null leaves a member out.</summary>
    public Task ReadDay(DateOnly day, params double?[]?[] meters) => operating.Send(
        HttpMethod.Post,
        Invariant($"markets/{market}/readings/{day:O}"),
        new MeterReadings([.. members.Zip(meters).Where(each => each.Second is not null).Select(Reading)]));

    public Task Change(int member, MemberSettings settings) =>
        operating.Put<MemberInfo>($"markets/{market}/members/{members[member].Id}", settings);

    public Task<MemberBill[]> Bills() => operating.Get<MemberBill[]>($"{Route}/bills");

    public Task<byte[]> Export() => operating.Send(HttpMethod.Get, $"{Route}/record");

    public Task Cancel() => operating.Send(HttpMethod.Post, $"{Route}/cancel");

    private static Reading Reading((Enrolment Member, double?[]? Meter) each) => new(each.Member.Id, each.Meter!);
}
