using ClockExchange.Scenarios;
using ClockExchange.Solvers;
using ClockExchange.Studies;

namespace ClockExchange.Bench.Auto;

/// <summary>
/// The private auction against a central solver that sees every device. Both start from days that have been read, end with every
/// device's schedule, and run on one thread.
/// </summary>
internal sealed class AutoSpeedBenchmark : IBenchmark
{
    private const int Days = 28;

    public string Name => "auto-speed";

    public string Description => "28 days of village-57 under auto, against the full-information LP in HiGHS.";

    public void Run(string[] args)
    {
        var days = CommunityDays.Of("village-57", Days);
        double[] optima = [.. days.Select(day => Highs.Solve(CentralProgram.Lean(day)).Objective)];
        Clearing[] clearings = [];
        var auctions = Measure.WarmCpuSeconds(() => clearings = Array.ConvertAll(days, Clear));
        Console.WriteLine($"auto: {auctions:F2} s; it {new Savings(clearings, optima)}");

        Race("the homes' own models", () => Array.ConvertAll(days, CentralProgram.Relaxed));
        Race("the lean program", () => Array.ConvertAll(days, day => Highs.Solve(CentralProgram.Lean(day)).Objective));
        Race("the lean program, from the day before's basis", () => FromLastBasis(days));

        void Race(string baseline, Func<double[]> solve)
        {
            double[] found = [];
            var seconds = Measure.WarmCpuSeconds(() => found = solve());
            var error = found.Zip(optima, (one, other) => Math.Abs(one - other)).Max();
            Console.WriteLine(
                $"HiGHS on {baseline}: {seconds:F2} s, so auto takes {auctions / seconds:F2} times as long; "
                + $"the optima agree to {error:G2}");
        }
    }

    private static Clearing Clear(Scenario day) => Clearing.Run(day, "auto", new(Threads: 1), new() { Threads = 1 });

    /// <summary>The village's days differ only in prices, loads and sun, so one matrix serves them all.</summary>
    private static double[] FromLastBasis(Scenario[] days)
    {
        using var highs = new Highs(CentralProgram.Lean(days[0]));
        return Array.ConvertAll(days, day =>
        {
            var model = CentralProgram.Lean(day);
            highs.SetGains(0, [.. model.Columns.Select(column => column.Gain)]);
            foreach (var (index, column) in model.Columns.Index())
            {
                highs.SetBounds(index, column.Least, column.Most);
            }

            foreach (var (index, row) in model.Rows.Index())
            {
                highs.SetRowBounds(index, row.Least, row.Most);
            }

            return highs.Solve().Objective;
        });
    }
}
