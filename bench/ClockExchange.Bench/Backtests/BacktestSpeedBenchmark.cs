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
            Backtest.Run(file, start, day.PlusDays(copies == 1 ? 20 : 2), settings);

            Backtest? backtest = null;
            var total = Measure.CpuSeconds(() => backtest = Backtest.Run(file, start, day.PlusDays(days - 1), settings));

            // A backtest forecasts while it builds the households, so the forecasts are timed again on their own.
            var fresh = file.ForAnotherThread();
            var forecasts = Measure.CpuSeconds(() =>
            {
                for (var d = 0; d < days; d++)
                {
                    fresh.ExpectedHomes(day.PlusDays(d), carried: null, day.PlusDays(days - 1));
                }
            });
            Print(backtest!, total, forecasts);
            return backtest;
        });
    }

    private static void Print(Backtest backtest, double total, double forecasts)
    {
        var times = backtest.Times;
        var rounds = times.Rounds.TotalSeconds;
        var plans = (times.Expecting + times.Scheduling).TotalSeconds - forecasts;
        var rest = times.Exchange.TotalSeconds - rounds - plans;
        var memberDays = backtest.Members.Length * backtest.Days.Count;
        void Row(string part, double seconds) =>
            Console.WriteLine($"  {part,-42}{seconds,8:F2} s{1e3 * seconds / memberDays,8:F2} ms a member and day");

        Console.WriteLine(
            $"{backtest.Members.Length} members, {backtest.Days.Count} days, {backtest.Days.Average(each => each.Rounds):F1} "
            + $"rounds a day, {Process.GetCurrentProcess().PeakWorkingSet64 >> 20} MiB at the peak");
        Row("The auctions' rounds", rounds);
        Row("Plans alone, and schedules for the awards", plans);
        Row("Forecasts, the hedge, delivery and bills", rest);
        Row("No community and plain sharing", total - times.Exchange.TotalSeconds);
        Row("All", total);
        Console.WriteLine($"The third adds {rest / (rounds + plans):P1} to the first two, and {rest / rounds:P1} to the first.");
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
