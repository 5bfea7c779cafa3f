using ClockExchange.Protocol;
using ClockExchange.Series;
using ClockExchange.Server.Billing;
using ClockExchange.Server.Markets;
using ClockExchange.Server.Readings;
using ClockExchange.Server.Tests.Support;
using NodaTime;

namespace ClockExchange.Bench.Live;

/// <summary>An operator's work on SQLite: a month's report, its statements, and a year's overview.</summary>
internal sealed class MonthBenchmark : IBenchmark
{
    private const int Repeats = 3;

    private static readonly string[] Steps =
        ["Parse a month's report", "Store it", "Issue its statements", "A year's overview, first", "A year's overview, again"];

    public string Name => "month";

    public string Description => "Storing a month's report against parsing it, statements, and a year's overview.";

    public void Run(string[] args) => Run().GetAwaiter().GetResult();

    private static async Task Run()
    {
        await Times(50);
        var small = await Times(50);
        var large = await Times(500);
        Console.WriteLine($"{"Seconds",-28}{"50 members",-12}{"500 members",-13}ratio");
        foreach (var (i, step) in Steps.Index())
        {
            Console.WriteLine($"{step,-28}{small[i],-12:F3}{large[i],-13:F3}{large[i] / small[i]:F1}");
        }

        Console.WriteLine($"{"Storing against parsing",-28}{small[1] / small[0],-12:F2}{large[1] / large[0]:F2}");
    }

    private static async Task<double[]> Times(int size)
    {
        await using var exchange = await new Installation().Start();
        var report = MadeUpReport.Of(size, new(2025, 3, 1), days: 31);
        var runs = new List<double[]>();
        for (var i = 0; i < Repeats; i++)
        {
            runs.Add(await Month(exchange, size, report));
        }

        var (market, members) = await exchange.Found(size, Installation.Settings);
        foreach (var month in DayRange.ParsePeriod("2025").Months)
        {
            await exchange.Read(market, members, month);
        }

        var years = new List<double>();
        for (var i = 0; i <= 3 * Repeats; i++)
        {
            years.Add(await Installation.Seconds(() => exchange.Operator.Get<Overview>($"markets/{market}/overview/2025")));
        }

        return [.. runs[0].Select((_, step) => Measure.Median(runs.Select(run => run[step]))), years[0], Measure.Median(years.Skip(1))];
    }

    private static async Task<double[]> Month(Installation exchange, int size, byte[] report)
    {
        var (market, _) = await exchange.Found(size, Installation.Settings);
        MeterFile? file = null;
        GC.Collect();
        var parsing = Measure.Seconds(
            () => file = MeterFile.Read("report.csv", report, new(DateTimeZoneProviders.Tzdb[Installation.Settings.TimeZone])));

        MeterFileReport? stored = null;
        var storing = await Installation.Seconds(async () =>
        {
            var roster = await exchange.Service<MeteredDays>().Roster(market);
            stored = await exchange.Service<MeterUpload>().Take(roster, new(roster, null), "report.csv", file!, isPreview: false);
        });

        MonthStatements? issued = null;
        var issuing = await Installation.Seconds(
            async () => issued = await exchange.Operator.Post<MonthStatements>($"markets/{market}/statements/2025-03"));
        var allocated = stored!.Meters.Where(meter => !meter.IsExport).Sum(meter => meter.Allocated!.Value);
        return stored.AddedDays == 31 * size
            && Math.Abs(issued!.Members.Sum(statement => statement.SharedBought) - allocated) < 1e-6
            && issued.Members.Sum(statement => statement.Due - statement.Lines.LocalFee) == 0
            ? [parsing, storing, issuing]
            : throw new InvalidOperationException("The statements do not have the report's kWh, or do not add up.");
    }
}
