using System.Globalization;
using ClockExchange.Protocol;
using ClockExchange.Server.Markets;
using ClockExchange.Server.Retention;

namespace ClockExchange.Bench.Live;

/// <summary>Start-up and what the pages ask for, with years of daily auctions, readings and statements against one month's.</summary>
internal sealed class YearsBenchmark : IBenchmark
{
    private const int Members = 20;
    private const int SlotMinutes = 60;
    private const int Repeats = 15;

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

    /// <summary>Every month but the last is issued. The exchange bids for all members, in one round a day.</summary>
    private static async Task<(string Name, Func<Task<double>> Seconds)[]> Fill(Installation exchange, int months)
    {
        var (market, members) = await exchange.Found(Members, Installation.Settings with { Rule = "cce", Rounds = 1, SlotMinutes = SlotMinutes });
        var route = $"markets/{market}";
        var auction = Guid.Empty;
        foreach (var month in new DayRange(LastMonth.First.AddMonths(1 - months), LastMonth.Last).Months)
        {
            await exchange.Read(market, members, month, SlotMinutes);
            foreach (var day in month.Days)
            {
                auction = (await exchange.Operator.Post<AuctionInfo>($"{route}/auctions", new AuctionRequest(day))).Id;
                var progress = await exchange.Operator.Get<AuctionProgress>($"auctions/{auction}");
                while (progress.Deadline is not null)
                {
                    progress = await exchange.Operator.Get<AuctionProgress>($"auctions/{auction}?after={progress.Version}&wait=30");
                }
            }

            await exchange.Operator.Send(month == LastMonth ? HttpMethod.Get : HttpMethod.Post, $"{route}/statements/{month.MonthName}");
            await exchange.Service<Housekeeper>().Sweep(default);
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
