using ClockExchange.Server.Markets;
using ClockExchange.Server.Readings;
using ClockExchange.Server.Retention;
using ClockExchange.Server.Statements;
using ClockExchange.Server.Storage;
using Microsoft.Extensions.DependencyInjection;

namespace ClockExchange.Server.Tests.Crashes.Simulated;

/// <summary>
/// What the simulation plays: two members who bid and two who have only a meter, three daily auctions around the end of June, the
/// readings, a late one and a changed one, and the statements for June and July. It notes all that was acknowledged.
/// </summary>
internal sealed class CommunityStory(SimulatedCluster cluster)
{
    public const double LocalFee = 0.02;

    private const int Bidders = 2;
    private const int Late = 3;

    private static readonly DateOnly FirstDay = new(2026, 6, 20);
    private static readonly DateOnly June29 = new(2026, 6, 29);
    private static readonly DateOnly June30 = new(2026, 6, 30);
    private static readonly DateOnly July1 = new(2026, 7, 1);

    private static readonly MarketSettings Settings = Village.Firm with
    {
        TimeZone = "UTC",
        Rule = "auto",
        DailyAt = "12:00",
        LocalFee = [LocalFee],
        Vat = 0.2,
        RegistrationSeconds = 30,
        RoundSeconds = 30,
    };

    public static DateTimeOffset Start => At(June29.AddDays(-1), hour: 8);

    public Guid Market { get; } = Id(100);

    public Guid[] Members { get; } = [.. Enumerable.Range(0, 4).Select(Id)];

    public SortedDictionary<DateOnly, Guid> Auctions { get; } = [];

    public List<(Guid Auction, Guid Member, int Round, double[] Package, Receipt Receipt)> Answers { get; } = [];

    /// <summary>The last that was acknowledged for each member and day.</summary>
    public Dictionary<(Guid Member, DateOnly Day), double[]> Readings { get; } = [];

    public List<MonthStatements> Issued { get; } = [];

    public async Task Play(bool withFaults)
    {
        await cluster.Call(Found);
        cluster.Faults.AreOn = withFaults;
        await Upload(Metered(FirstDay, June29.AddDays(-2)));
        foreach (var day in new[] { June29, June30, July1 })
        {
            cluster.Loop.SkipTo(At(day.AddDays(-1), hour: 12));
            Auctions[day] = await AwaitAuction(day);
            await Task.WhenAll(Enumerable.Range(0, Bidders).Select(member => Bid(member, day)));
        }

        cluster.Loop.SkipTo(At(July1.AddDays(1), hour: 8));
        await Task.WhenAll(Upload(Metered(June29.AddDays(-1), July1).Where(each => !IsLate(each))), Browse());
        await cluster.Call(Auctions[June30], owner => Done(owner.IssueBills()));

        // These race. Whichever wins, June and July together must bill each reading once.
        await Task.WhenAll(HandInLateReading(), ChangeReadings(), Issue("2026-06"), Browse(), Pack());
        cluster.Loop.SkipTo(At(July1.AddMonths(1), hour: 8));
        await Issue("2026-07");
    }

    private static Guid Id(int number) => new(number + 1, 0, 0, new byte[8]);

    private static DateTimeOffset At(DateOnly day, int hour) => new(day, new TimeOnly(hour, 0), TimeSpan.Zero);

    private static async Task<bool> Done(Task call)
    {
        await call;
        return true;
    }

    private bool IsLate(Meter meter) => (meter.Member, meter.Day) == (Members[Late], June30);

    private IEnumerable<Meter> Metered(DateOnly first, DateOnly last, double scale = 1) =>
        from day in Enumerable.Range(first.DayNumber, last.DayNumber - first.DayNumber + 1)
        from member in Enumerable.Range(0, Members.Length)
        let net = Enumerable.Range(0, 4).Select(slot => scale * ((3 * Math.Sin((3 * member) + slot + 1)) + Math.Sin(day * slot)))
        select new Meter(Members[member], DateOnly.FromDayNumber(day), [.. net.Select(kWh => Math.Round(kWh, 2))]);

    private async Task<bool> Found(IServiceProvider services)
    {
        await services.GetRequiredService<MarketStore>().Add(new(Market, Settings, Schedule.NextStart(Settings, Start)));
        foreach (var (i, id) in Members.Index())
        {
            var member = new MemberSettings($"home-{i}", MeterOnly: i >= Bidders).For(id);
            await services.GetRequiredService<MemberStore>().Enrol(Market, member, new(id, Market, id, Start), hash: member.Name);
        }

        return true;
    }

    /// <summary>The timekeepers of both nodes race to start it.</summary>
    private async Task<Guid> AwaitAuction(DateOnly day)
    {
        while (true)
        {
            var started = await cluster.Call(services => services.GetRequiredService<AuctionStore>().List(Market, day, count: 2));
            if (started is not [])
            {
                return Assert.Single(started).Id;
            }

            await cluster.Callers.Pause(TimeSpan.FromSeconds(1));
        }
    }

    private async Task Bid(int member, DateOnly day)
    {
        var auction = Auctions[day];
        var id = Members[member];
        await cluster.Call(auction, owner => owner.Register(id, Village.Limits));
        for (var seen = 0; ;)
        {
            var query = await cluster.Call(auction, owner => owner.Query(id, seen, TimeSpan.FromSeconds(2), CancellationToken.None));
            if (query.Deadline is null)
            {
                return;
            }

            // One round runs into its deadline.
            var staysSilent = (member, day, query.Round) == (1, June30, 2);
            if (query.Round > seen && !staysSilent)
            {
                var package = Village.Wanted(member, query.TrialPrices!);
                var receipt = await cluster.Call(auction, owner => owner.Answer(id, query.Round, new(package)));
                Answers.Add((auction, id, query.Round, package, receipt));
            }

            seen = Math.Max(seen, query.Round);
        }
    }

    private async Task Upload(IEnumerable<Meter> meters)
    {
        Meter[] file = [.. meters];
        var news = Array.ConvertAll(
            file, meter => new NewReadings(meter.Member, meter.Day, DayReadings.OfNet([.. meter.Net.Cast<double?>()])));
        await cluster.Call(services => services.GetRequiredService<ReadingStore>().Store(Market, news), RequireAllOrNothing);
        Array.ForEach(file, Note);

        async Task RequireAllOrNothing()
        {
            var effects = await new ReadingStore(cluster.Database).Preview(Market, news);
            var stored = effects.Count(effect => effect == UploadEffect.Unchanged);
            Assert.True(stored == 0 || stored == news.Length, $"An upload was left with {stored} of {news.Length} rows stored.");
        }
    }

    private async Task HandInLateReading()
    {
        await cluster.Callers.Pause(TimeSpan.FromSeconds(1));
        var late = Metered(June30, June30).Single(IsLate);
        await cluster.Call(Auctions[June30], owner => Done(owner.TakeReadings([new(late.Member, [.. late.Net.Cast<double?>()])])));
        Note(late);
    }

    private async Task ChangeReadings()
    {
        await cluster.Callers.Pause(TimeSpan.FromSeconds(1));
        await Upload(Metered(June29.AddDays(-1), June29, scale: 1.5).Where(meter => meter.Member == Members[0]));
    }

    private async Task Issue(string month)
    {
        await cluster.Callers.Pause(TimeSpan.FromSeconds(1));
        Issued.Add(await cluster.Call(
            services => services.GetRequiredService<StatementIssuer>().Issue(Market, DayRange.ParseMonth(month))));
    }

    /// <summary>Looking at bills writes too: it books readings, and keeps the totals of days.</summary>
    private async Task Browse()
    {
        for (var visit = 0; visit < 3; visit++)
        {
            await cluster.Call(
                services => services.GetRequiredService<StatementIssuer>().Read(Market, DayRange.ParseMonth("2026-06")));
            await cluster.Call(Auctions[June30], owner => owner.Bills(null));
        }
    }

    /// <summary>The housekeeper rewrites the rows of a record that has ended, while its owner may read it or add to it.</summary>
    private async Task Pack()
    {
        foreach (var auction in Auctions.Values)
        {
            await cluster.Call(services => Done(services.GetRequiredService<RecordPacker>().Pack(auction, CancellationToken.None)));
        }
    }

    private void Note(Meter meter) => Readings[(meter.Member, meter.Day)] = meter.Net;

    private sealed record Meter(Guid Member, DateOnly Day, double[] Net);
}
