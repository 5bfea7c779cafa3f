using System.Globalization;
using ClockExchange.Protocol;
using ClockExchange.Server.Markets;
using ClockExchange.Server.Record;
using ClockExchange.Server.Retention;
using ClockExchange.Server.Storage;

namespace ClockExchange.Bench.Live;

/// <summary>Start-up and what the pages ask for, with years of daily auctions, readings and statements against one month's.</summary>
internal sealed class YearsBenchmark : IBenchmark
{
    private const int Members = 20;
    private const int Repeats = 9;

    private static readonly MarketSettings Settings = Installation.Settings with { Rule = "cce", Rounds = 1, SlotMinutes = 60 };
    private static readonly DayRange LastMonth = DayRange.MonthOf(DateOnly.FromDateTime(DateTime.UtcNow).AddMonths(-1));

    public string Name => "years";

    public string Description => "Start-up and pages with three years stored, against one month. Takes the number of months.";

    public void Run(string[] args) => Run(args is [var months] ? int.Parse(months, CultureInfo.InvariantCulture) : 36).GetAwaiter().GetResult();

    private static async Task Run(int months)
    {
        await using var young = await new Installation().Start();
        await using var old = await new Installation().Start();
        var youngPages = await Fill(young, 1);
        var oldPages = await Fill(old, months);
        Console.WriteLine($"{Members} members; {young.FileBytes >> 20} MiB against {old.FileBytes >> 20} MiB");
        Console.WriteLine($"{"Milliseconds",-24}{"1 month",-10}{$"{months} months",-11}ratio");
        foreach (var (few, many) in youngPages.Zip(oldPages))
        {
            var times = new List<(double Few, double Many)>();
            for (var i = 0; i < 2 * Repeats; i++)
            {
                times.Add((await few.Seconds(), await many.Seconds()));
            }

            var first = 1e3 * Measure.Median(times.Skip(Repeats).Select(time => time.Few));
            var second = 1e3 * Measure.Median(times.Skip(Repeats).Select(time => time.Many));
            Console.WriteLine($"{few.Name,-24}{first,-10:F1}{second,-11:F1}{second / first:F2}");
        }
    }

    /// <summary>The exchange bids for all members, in one round a day. Returns the last auction.</summary>
    private static async Task<Guid> Hold(Installation exchange, Guid market, DayRange month)
    {
        var auction = Guid.Empty;
        foreach (var day in month.Days)
        {
            auction = (await exchange.Operator.Post<AuctionInfo>($"markets/{market}/auctions", new AuctionRequest(day))).Id;
            var progress = await exchange.Operator.Get<AuctionProgress>($"auctions/{auction}");
            while (progress.Deadline is not null)
            {
                progress = await exchange.Operator.Get<AuctionProgress>($"auctions/{auction}?after={progress.Version}&wait=30");
            }
        }

        await exchange.Service<Housekeeper>().Sweep(default);
        return auction;
    }

    private static async Task<List<Entry>> RecordOf(Installation exchange, Guid auction)
    {
        var store = exchange.Service<AuctionStore>();
        var head = await store.Head(auction);
        var entries = new List<Entry>();
        var ledger = await Ledger.Read(store.Read(auction, head.Entry, default), head, (_, entry) => entries.Add(entry));
        return [ledger.Opened, .. entries];
    }

    /// <summary>Stores a record again for each day of the same length, which is far quicker than holding a thousand auctions.</summary>
    private static Task<DayRange> Repeat(Installation exchange, List<Entry> record, DayRange month) => exchange.Service<Database>().Write(db =>
    {
        var opened = (Opened)record[0];
        foreach (var day in month.Days)
        {
            var delivery = new MarketDay(Settings, day).Delivery(Settings.Grid);
            if (delivery.Slots == opened.Delivery.Slots)
            {
                var at = new DateTimeOffset(day.AddDays(-1), default, default);
                Add(db, opened with { Auction = Guid.CreateVersion7(), At = at, Delivery = delivery }, record[1..]);
            }
        }

        return Task.FromResult(month);
    });

    private static void Add(ExchangeDb db, Opened opened, List<Entry> rest)
    {
        var head = Chain.Start;
        foreach (var entry in rest.Prepend(opened))
        {
            var stored = Chain.Link(head, entry);
            db.Add(EntryRow.Of(opened.Auction, stored));
            head = stored.Receipt;
        }

        db.Add(new AuctionRow
        {
            Id = opened.Auction,
            Market = opened.Market,
            Day = opened.Delivery.Day,
            HeldDay = opened.Delivery.Day,
            StartedAt = opened.At.ToUnixTimeMilliseconds(),
            Status = Phase.Settled,
            Entries = head.Entry,
            Hash = head.Hash,
        });
    }

    /// <summary>Every month but the last is issued.</summary>
    private static async Task<(string Name, Func<Task<double>> Seconds)[]> Fill(Installation exchange, int months)
    {
        var (market, members) = await exchange.Found(Members, Settings);
        var route = $"markets/{market}";
        await exchange.Read(market, members, LastMonth, Settings.SlotMinutes);
        var auction = await Hold(exchange, market, LastMonth);
        var record = await RecordOf(exchange, auction);
        foreach (var month in new DayRange(LastMonth.First.AddMonths(1 - months), LastMonth.First.AddDays(-1)).Months)
        {
            await exchange.Read(market, members, month, Settings.SlotMinutes);
            await Repeat(exchange, record, month);
            await exchange.Operator.Send(HttpMethod.Post, $"{route}/statements/{month.MonthName}");
        }

        var name = LastMonth.MonthName;
        Func<Task<double>> Get(params string[] routes) => () => Installation.Seconds(async () =>
        {
            foreach (var each in routes)
            {
                await (each.StartsWith("me", StringComparison.Ordinal) ? exchange.As(members[1].Token) : exchange.Operator).Send(HttpMethod.Get, each);
            }
        });
        return
        [
            ("Start-up", async () =>
            {
                await exchange.Stop();
                return await Installation.Seconds(async () => await (await exchange.Start()).Operator.Send(HttpMethod.Get, "markets"));
            }),
            ("Month and to-do list", Get($"{route}/overview/{name}", $"{route}/todo")),
            ("Year", Get($"{route}/overview/{LastMonth.First.Year}", $"{route}/todo")),
            ("Day", Get($"{route}/overview/{LastMonth.Last:O}")),
            ("Calendar", Get($"{route}/calendar/{name}")),
            ("Statements' preview", Get($"{route}/statements", $"{route}/statements/{name}")),
            ("Auctions and bills", Get($"{route}/auctions", $"auctions/{auction}", $"auctions/{auction}/bills")),
            ("A member's month", Get($"me/overview/{name}", "me/tariff")),
            ("A member's statements", Get("me/statements", $"me/statements/{name}")),
        ];
    }
}
