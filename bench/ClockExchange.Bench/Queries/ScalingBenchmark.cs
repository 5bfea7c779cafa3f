using ClockExchange.Scenarios;
using ClockExchange.Scenarios.Instances;

namespace ClockExchange.Bench.Queries;

internal sealed class ScalingBenchmark : IBenchmark
{
    public string Name => "scaling";

    public string Description => "Five rounds of CCE at 24 products, on one core and on all, by the number of prosumers.";

    public void Run(string[] args)
    {
        foreach (var members in (int[])[1_200, 12_000, 120_000])
        {
            var before = GC.GetTotalMemory(forceFullCollection: true);
            var scenario = InstanceGenerator.EnergyMarket(24, members, seed: 1);
            var held = 0L;
            Clear(scenario, 1, _ => held = Math.Max(held, GC.GetTotalMemory(forceFullCollection: true) - before));
            var repeats = members > 50_000 ? 3 : 9;
            var one = Measure.WarmSeconds(() => Clear(scenario, 1), repeats);
            var all = Measure.WarmSeconds(() => Clear(scenario, Environment.ProcessorCount), repeats);
            Console.WriteLine(
                $"{members,7} prosumers: {one:F3} s on one core, " +
                $"{all:F3} s on {Environment.ProcessorCount} ({one / all:F2} times), {held / 1e6:F1} MB");
        }
    }

    private static void Clear(Scenario scenario, int threads, Action<RoundSummary>? closed = null) =>
        new Simulator { Options = new() { MaxRounds = 5, Tolerance = 0 }, Threads = threads, RoundClosed = closed }
            .Run(scenario.Products, scenario.Members, new CceRule());
}
