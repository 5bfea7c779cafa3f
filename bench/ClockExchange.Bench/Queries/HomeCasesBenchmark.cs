using ClockExchange.Prosumers;
using ClockExchange.Prosumers.Homes;
using ClockExchange.Scenarios;
using ClockExchange.Solvers;

namespace ClockExchange.Bench.Queries;

internal sealed class HomeCasesBenchmark : IBenchmark
{
    public const string Folder = "tests/ClockExchange.Tests/Scenarios/Homes/Cases";

    private const int Queries = 8;

    /// <summary>HiGHS is stopped here, so that the hardest home's ratio is one that it at least has.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(0.25);

    public string Name => "home-cases";

    public string Description =>
        "Each home of the test cases answers 96 slots, against a warm HiGHS on its exact model. Arguments pick files by a part of their name.";

    public void Run(string[] args)
    {
        var homes = (from file in Directory.GetFiles(Folder, "*.yaml").Order(StringComparer.Ordinal)
                     where args.Length == 0 || args.Any(part => file.Contains(part, StringComparison.Ordinal))
                     let scenario = ScenarioFile.Open(file, slotMinutes: 15)(null)
                     from member in scenario.Members.DistinctBy(Equipment)
                     select (Name: $"{Path.GetFileNameWithoutExtension(file)} {member.Name}", Member: member, Prices: Prices(scenario)))
            .ToList();
        var package = new double[96];
        void Ask(Prosumer member, double[][] prices) => Array.ForEach(prices, each => member.Answer(each, package));
        for (var pass = 0; pass < 3; pass++)
        {
            Measure.WarmUp(() => homes.ForEach(home => Ask(home.Member, home.Prices)));
        }

        Console.WriteLine($"{"Home",-34}{"ours, µs",10}{"HiGHS, µs",12}{"ratio",8}{"worst miss",12}{"worst gap",11}");
        foreach (var (name, member, prices) in homes)
        {
            var ours = Measure.Median(Enumerable.Range(0, 15).Select(_ => Measure.Seconds(() => Ask(member, prices)))) / Queries;
            var runs = Array.ConvertAll(["on", "off"], presolve => Solve(member, prices, presolve));
            var solver = runs.Min(run => run.Seconds) / Queries;
            var miss = prices.Select((each, q) => runs.Max(run => run.Utilities[q]) - member.Respond(each).Utility).Max();
            var gap = prices.Max(each => ((Household)member.Device).Answer(new Quote([.. each]), package));
            Console.WriteLine($"{name,-34}{1e6 * ours,10:F1}{1e6 * solver,12:F0}{solver / ours,8:F0}{miss,12:F6}{gap,11:F6}");
        }
    }

    private static string Equipment(Prosumer member) =>
        string.Join(' ', ((Household)member.Device).Terms.Devices.Select(device => device.Name));

    /// <summary>Prices that close in on one list, as an auction's do, which helps a solver that goes on from its last answer.</summary>
    private static double[][] Prices(Scenario scenario)
    {
        var random = new SeededRandom(1);
        double[] last = [.. scenario.Products.Select(_ => random.Uniform(0, 1))];
        double Price(int query, int j) => scenario.Products[j].PriceRange.At(last[j] + (random.Uniform(-1, 1) / (2 + query)));
        return [.. Enumerable.Range(0, Queries).Select(query => last.Select((_, j) => Price(query, j)).ToArray())];
    }

    /// <summary>One solver answers all queries, after one that is not timed. Building the model is not timed either.</summary>
    private static (double Seconds, double[] Utilities) Solve(Prosumer member, double[][] prices, string presolve)
    {
        using var highs = new Highs(member.QueryModel(prices[0]).Model);
        highs.Set("presolve", presolve);
        var seconds = 0.0;
        var utilities = new double[Queries];
        for (var q = -1; q < Queries; q++)
        {
            var model = member.QueryModel(prices[q < 0 ? 1 : q]).Model;
            double[] gains = [.. model.Columns.Select(column => column.Gain)];
            var solution = Solution.Infeasible;
            highs.LimitTime(Patience);
            var taken = Measure.Seconds(() =>
            {
                highs.SetGains(0, gains);
                solution = highs.Solve();
            });
            if (q >= 0)
            {
                seconds += taken;
                utilities[q] = solution.Values is { } values ? model.Offset + Vectors.Dot(gains, values) : double.NegativeInfinity;
            }
        }

        return (seconds, utilities);
    }
}
