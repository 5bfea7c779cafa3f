using ClockExchange.Prosumers;
using ClockExchange.Prosumers.Paper;
using ClockExchange.Scenarios;
using ClockExchange.Scenarios.Instances;
using ClockExchange.Tests.Solvers;

namespace ClockExchange.Bench.Queries;

internal sealed class StorageBenchmark : IBenchmark
{
    private const string NoPresolve = "presolving/maxrounds = 0\npresolving/maxrestarts = 0\n";

    private static readonly (string Name, string Settings)[] Baselines =
    [
        ("defaults", ""),
        ("no heuristics", Scip.NoHeuristics),
        ("no heuristics or presolve", NoPresolve + Scip.NoHeuristics),
        ("nor strong branching", $"{NoPresolve}branching/pscost/priority = 100000\n{Scip.NoHeuristics}"),
    ];

    public string Name => "storage";

    public string Description => "The storage kernel against SCIP, and its time by the number of slots.";

    public void Run(string[] args)
    {
        var scenario = ScenarioFile.Load(Measure.Shared("paper/instances/random24_120/0.json"));
        var rounds = new Simulator().Run(scenario.Products, scenario.Members, new CceRule()).Rounds;
        double[][] prices = [[.. rounds[0].Prices], [.. rounds[^1].Prices]];
        var stores = Stores(scenario);
        var kernel = Measure.WarmSeconds(() => Ask(stores, prices), repeats: 51);
        var before = GC.GetAllocatedBytesForCurrentThread();
        Ask(stores, prices);
        var bytes = GC.GetAllocatedBytesForCurrentThread() - before;
        var queries = stores.Length * prices.Length;
        Console.WriteLine($"{queries} queries. Kernel: {1e6 * kernel / queries:F1} µs each, {bytes} bytes allocated.");
        foreach (var (name, settings) in Baselines)
        {
            var solver = stores.Sum(store => prices.Sum(list => Seconds(store, list, settings)));
            Console.WriteLine($"SCIP, {name,-34}{1e3 * solver / queries,7:F1} ms each, {solver / kernel,6:F0} times the kernel");
        }

        foreach (var slots in (int[])[24, 96, 288, 2880])
        {
            var (longer, random) = (Stores(InstanceGenerator.EnergyMarket(slots, 120, seed: 1)), new SeededRandom(1));
            double[][] list = [[.. Enumerable.Range(0, slots).Select(_ => random.Normal(40, 5))]];
            Console.WriteLine(
                $"{slots,5} slots: {1e9 * Measure.WarmSeconds(() => Ask(longer, list)) / longer.Length / slots:F0} ns a slot");
        }
    }

    private static Prosumer[] Stores(Scenario scenario) => [.. scenario.Members.Where(member => member.Device is Storage)];

    private static void Ask(Prosumer[] stores, double[][] prices)
    {
        Span<double> package = stackalloc double[prices[0].Length];
        foreach (var list in prices)
        {
            foreach (var store in stores)
            {
                store.Answer(list, package);
            }
        }
    }

    private static double Seconds(Prosumer store, double[] prices, string settings)
    {
        var optimum = Scip.Solve(store.QueryModel(prices).Model, settings, out var solving).Objective;
        var utility = store.Respond(prices).Utility;
        return Math.Abs(optimum - utility) <= 1e-5 * (1 + Math.Abs(utility))
            ? solving.TotalSeconds
            : throw new InvalidOperationException($"{store.Name}: the kernel has {utility}, and SCIP {optimum}.");
    }
}
