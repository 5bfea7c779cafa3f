using ClockExchange.Scenarios;
using ClockExchange.Scenarios.Instances;
using ClockExchange.Solvers;
using ClockExchange.Studies;
using ClockExchange.Studies.FullInformation;

namespace ClockExchange.Bench.Auto;

internal sealed class AutoPaperBenchmark : IBenchmark
{
    public string Name => "auto-paper";

    public string Description => "Every rule on the paper's markets: rounds to 1%, welfare against the dual, and time.";

    public void Run(string[] args)
    {
        foreach (var (slots, members) in new[] { (24, 120), (6, 40), (24, 10) })
        {
            Report($"{slots} x {members}, the authors' 2", [.. Enumerable.Range(0, 2).Select(number =>
                ScenarioFile.Load(Measure.Shared($"paper/instances/random{slots}_{members}/{number}.json")))]);
            Report($"{slots} x {members}, 20 generated", [.. Enumerable.Range(101, 20).Select(seed =>
                InstanceGenerator.EnergyMarket(slots, members, seed))]);
        }

        var market = ScenarioFile.Load(Measure.Shared("paper/instances/random24_120/0.json"));
        var (auto, mlcce) =
            (Measure.WarmSeconds(() => Clear(market, "auto", 40)), Measure.WarmSeconds(() => Clear(market, "mlcce", 40)));
        Console.WriteLine($"A whole auto auction takes {auto:F3} s, and mlcce {mlcce:F3} s to reach 1%.");
    }

    private static void Report(string name, Scenario[] markets)
    {
        Console.WriteLine(name);
        var duals = Array.ConvertAll(markets, market =>
            LagrangeDual.Minimise(new(market, Balance.External, Environment.ProcessorCount), Deadline.Never).Answers.Dual);
        (string, int, double?)[] runs = [("auto", 10, null), ("auto", 40, null), ("cce", 40, 0)];
        foreach (var (rule, rounds, tolerance) in runs)
        {
            var clearings = Array.ConvertAll(markets, market => Clear(market, rule, rounds, tolerance));
            var losses = clearings.Zip(duals, (clearing, dual) => 1 - (clearing.Welfare / dual)).ToList();
            var bound = clearings.Zip(duals, (clearing, dual) => clearing.Outcome.WelfareLossBound / dual).Average();
            var reached = clearings.Select(
                each => each.Outcome.Rounds.FirstOrDefault(round => round.ImbalanceIndex <= 0.01)?.Number).ToList();
            Console.WriteLine(
                $"  {rule}, {rounds} rounds: loses {losses.Average():P3} (worst {losses.Max():P3}, own bound {bound:P3}); " +
                $"{reached.Count(round => round is not null)} reach 1%, in {reached.Average():F2} rounds; " +
                $"{clearings.Average(each => each.Outcome.Rounds.Length):F1} rounds used");
        }
    }

    private static Clearing Clear(Scenario market, string rule, int rounds, double? tolerance = null) =>
        Clearing.Run(market, rule, new(), new() { Options = new() { MaxRounds = rounds, Tolerance = tolerance } });
}
