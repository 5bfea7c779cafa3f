using System.Diagnostics;
using ClockExchange.Protocol;
using ClockExchange.Series;
using ClockExchange.Server.Hosting;
using ClockExchange.Server.Markets;
using ClockExchange.Server.Readings;
using ClockExchange.Server.Retention;
using ClockExchange.Server.Tests.Support;
using ClockExchange.Studies;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace ClockExchange.Bench.Live;

/// <summary>An exchange in this process, with a data folder of its own. It packs records only when asked.</summary>
internal sealed class Installation(string? postgres = null) : IAsyncDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("clockx-bench");
    private ExchangeServer? server;
    private HttpClient? http;
    private string? token;

    public static MarketSettings Settings { get; } = new(
        "Community", "Europe/Vienna", new([0.30], [0.08]), LocalFee: [0.02], Settlement: Billing.SettlementRule.Firm);

    public ExchangeClient Operator => As(token!);

    public long FileBytes => folder.GetFiles().Sum(file => file.Length);

    public static async Task<double> Seconds(Func<Task> work)
    {
        var started = Stopwatch.GetTimestamp();
        await work();
        return Stopwatch.GetElapsedTime(started).TotalSeconds;
    }

    public ExchangeClient As(string bearer) => new(http!, bearer, default);

    public T Service<T>() => ActivatorUtilities.GetServiceOrCreateInstance<T>(server!.Services);

    public async Task<Installation> Start()
    {
        var rules = PriceRules.All.ToDictionary(rule => rule.Key, rule => (Func<long, IPriceRule>)(seed => rule.Value(new(Seed: seed))));
        server = await ExchangeServer.Start(new("http://127.0.0.1:0", folder.FullName, new(PriceRules.Default, rules))
        {
            Postgres = postgres,
            Replace = services => services.AddLogging(logging => logging.ClearProviders())
                .Remove(services.Single(service => service.ImplementationType == typeof(Housekeeper))),
        });
        token ??= server.FirstToken;
        http = new(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = server.Addresses[0] };
        return this;
    }

    public async Task Stop()
    {
        http?.Dispose();
        await (server?.DisposeAsync() ?? default);
        server = null;
    }

    /// <summary>A market whose members have the metering points of a <see cref="MadeUpReport"/>.</summary>
    public async Task<(Guid Market, Enrolment[] Members)> Found(int size, MarketSettings settings, bool meterOnly = true)
    {
        var market = (await Operator.Post<MarketInfo>("markets", settings)).Id;
        var members = new Enrolment[size];
        for (var i = 0; i < size; i++)
        {
            members[i] = await Operator.Post<Enrolment>(
                $"markets/{market}/members", new MemberSettings($"home-{i:D4}", Meters: [MadeUpReport.Meter(i)], MeterOnly: meterOnly));
        }

        return (market, members);
    }

    /// <summary>Stores random readings. Every fifth member feeds in.</summary>
    public Task Read(Guid market, Enrolment[] members, DayRange days, int slotMinutes = 15)
    {
        var random = new Random(days.First.DayNumber);
        DayReadings Of(int member, int slots) => new(slots,
        [
            new(
                MadeUpReport.Meter(member),
                member % 5 == 0 ? MeterDirection.Export : MeterDirection.Import,
                [.. Enumerable.Range(0, slots).Select(_ => random.Next(member % 5 == 0 ? 900 : 300) / 1000.0)],
                new ReadingQuality[slots]),
        ]);
        var news =
            from day in days.Days
            let slots = MarketDay.Cut(day, Settings.TimeZone, slotMinutes).Slots
            from member in members.Index()
            select new NewReadings(member.Item.Id, day, Of(member.Index, slots));
        return Service<ReadingStore>().Store(market, [.. news]);
    }

    public async ValueTask DisposeAsync()
    {
        await Stop();
        folder.Delete(recursive: true);
    }
}
