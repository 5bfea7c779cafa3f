using ClockExchange.Prosumers;
using ClockExchange.Prosumers.Homes;
using ClockExchange.Scenarios;
using ClockExchange.Solvers;

namespace ClockExchange.Bench.Queries;

internal sealed class HouseholdBenchmark : IBenchmark
{
    public string Name => "household";

    public string Description => "Homes with load, solar and a battery answer 96 slots: the kernel against their LP on HiGHS.";

    public void Run(string[] args)
    {
        var scenario = ScenarioFile.Load(Measure.Shared("communities/portugal-250/community.yaml"));
        var homes = scenario.Members.Where(member => member.Device is Household { Terms.Devices.Length: 3 }).ToList();
        var rounds = AuctionPrices(scenario);
        var queries = homes.Count * rounds.Length;
        var package = new double[scenario.Products.Length];
        var kernel = Measure.WarmSeconds(
            () => homes.ForEach(home => Array.ForEach(rounds, prices => home.Answer(prices, package))));
        Console.WriteLine($"{homes.Count} homes, {rounds.Length} rounds. Kernel: {1e6 * kernel / queries:F1} µs a query");
        foreach (var presolve in (string[])["on", "off"])
        {
            Measure.WarmUp(() => SolverSeconds(homes[0], rounds, presolve));
            var solver = homes.Sum(home => SolverSeconds(home, rounds, presolve));
            Console.WriteLine(
                $"HiGHS, presolve {presolve}: {1e3 * solver / queries:F2} ms a query, {solver / kernel:F0} times the kernel");
        }
    }

    /// <summary>The prices that one member is asked in an auction. They come closer and closer, which helps a solver.</summary>
    private static double[][] AuctionPrices(Scenario scenario)
    {
        var listener = new Listener(scenario.Members[0]);
        var simulator = new Simulator { Options = new() { MaxRounds = 20, Tolerance = 0 } };
        simulator.Run(scenario.Products, [listener, .. scenario.Members.Skip(1)], new AutoRule());
        return [.. listener.Heard];
    }

    /// <summary>One solver answers all rounds, each from the basis of the last.</summary>
    private static double SolverSeconds(Prosumer home, double[][] rounds, string presolve)
    {
        using var highs = new Highs(Query(home, rounds[0]));
        highs.Set("presolve", presolve);
        var seconds = 0.0;
        foreach (var prices in rounds)
        {
            var model = Query(home, prices);
            double[] gains = [.. model.Columns.Select(column => column.Gain)];
            var solution = Solution.Infeasible;
            seconds += Measure.Seconds(() =>
            {
                highs.SetGains(0, gains);
                solution = highs.Solve();
            });
            if (Math.Abs(model.Offset + Vectors.Dot(gains, solution.Values) - home.Respond(prices).Utility) > 1e-5)
            {
                throw new InvalidOperationException($"{home.Name}: the kernel and the LP differ.");
            }
        }

        return seconds;
    }

    private static Model Query(Prosumer home, double[] prices)
    {
        var model = new Model();
        model.Gain(-Linear.Sum(home.Device.AddWithinBands(model).Select((volume, j) => prices[j] * volume)));
        return model;
    }

    private sealed class Listener(IBidder bidder) : IBidder
    {
        public List<double[]> Heard { get; } = [];

        public string Name => bidder.Name;

        public VolumeLimits Limits => bidder.Limits;

        public bool AcceptsMixes => bidder.AcceptsMixes;

        public PlanAlone? Alone => bidder.Alone;

        public void Answer(ReadOnlySpan<double> prices, Span<double> package)
        {
            Heard.Add(prices.ToArray());
            bidder.Answer(prices, package);
        }
    }
}
