using System.Diagnostics;
using System.Globalization;
using ClockExchange.Studies.Backtests;

namespace ClockExchange.Bench.Backtests;

/// <summary>The time of a backtest outside its auctions, and how time and memory grow.</summary>
internal sealed class BacktestSpeedBenchmark : IBenchmark
{
    public string Name => "backtest-speed";

    public string Description => "A backtest of village-57 on one thread, beside its auctions. Give the copies and the days.";

    public void Run(string[] args)
    {
        var copies = args is [var first, ..] ? int.Parse(first, CultureInfo.InvariantCulture) : 1;
        var days = args is [_, var second] ? int.Parse(second, CultureInfo.InvariantCulture) : Case.Village.Days;
        var settings = new BacktestSettings { WithHindsight = false, KeepsMeters = true, Threads = 1 };
        (Case.Village with { Change = text => Copied(text, copies) }).Open(file =>
        {
            // The first days read the files and compile the code.
            var start = file.Real(null);
            var day = start.Day!.Date;
            Backtest.Run(file, start, day.PlusDays(copies == 1 ? 6 : 0), settings);

            Backtest? backtest = null;
            var total = Measure.Seconds(() => backtest = Backtest.Run(file, start, day.PlusDays(days - 1), settings));
            var auctions = backtest!.AuctionTime.TotalSeconds;
            var rest = total - auctions;
            var memberDays = backtest.Members.Length * days;
            Console.WriteLine(
                $"{backtest.Members.Length} members, {days} days: {total:F2} s, of which the auctions take {auctions:F2} s "
                + $"in {backtest.Days.Average(each => each.Rounds):F1} rounds a day");
            Console.WriteLine($"Forecasts, delivery, bills and the rivals add {rest / auctions:P1} to the auctions");
            Console.WriteLine(
                $"{1e3 * total / memberDays:F2} ms a member and day, of which {1e3 * rest / memberDays:F2} outside the "
                + $"auctions; {Process.GetCurrentProcess().PeakWorkingSet64 >> 20} MiB at the peak");
            return backtest;
        });
    }

    /// <summary>Each copy's loads are a little larger, so that no two members are twins.</summary>
    private static string Copied(string scenario, int copies)
    {
        const string Members = "members:\n";
        var parts = scenario.Split(Members);
        return parts[0] + Members + string.Concat(Enumerable.Range(0, copies).Select(copy => parts[1]
            .Replace("name: ", $"name: copy-{copy}-", StringComparison.Ordinal)
            .Replace("unit: kWh}", Invariant($"unit: kWh, factor: {1 + (0.01 * copy)}}}"), StringComparison.Ordinal)));
    }
}
