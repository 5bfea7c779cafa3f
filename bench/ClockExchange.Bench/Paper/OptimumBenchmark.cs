using System.Text.Json;
using ClockExchange.Scenarios;
using ClockExchange.Solvers;
using ClockExchange.Studies.FullInformation;

namespace ClockExchange.Bench.Paper;

internal sealed class OptimumBenchmark : IBenchmark
{
    public string Name => "optimum";

    public string Description => "Every dual and optimum of the paper's reference values; an argument picks instances by prefix.";

    public void Run(string[] args)
    {
        Console.WriteLine("instance: seconds and relative error of each value; a dual's time also in rounds of answers");
        var reference = JsonElement.Parse(File.ReadAllText(Measure.Shared("paper/reference.json")));
        foreach (var instance in reference.EnumerateObject().Where(
            each => each.Name.StartsWith(args.FirstOrDefault(""), StringComparison.Ordinal)))
        {
            var scenario = ScenarioFile.Load(Measure.Shared($"paper/instances/{instance.Name}.json"));
            var strict = new WelfareProblem(scenario, Balance.Strict, Environment.ProcessorCount);
            var figures = instance.Value.EnumerateObject().Select(field => field.Name switch
            {
                "dual" => Dual("strict dual", strict, field.Value),
                "dualWithinExternalPrices" => Dual("external dual", strict.WithGrid(), field.Value),
                "optimumBetween" => Best(strict, [.. field.Value.EnumerateArray()]),
                "optimum" => Best(strict, [field.Value]),
                _ => null,
            });
            Console.WriteLine($"{instance.Name}: {string.Join("; ", figures.OfType<string>())}");
        }
    }

    private static string Dual(string name, WelfareProblem problem, JsonElement expected)
    {
        Answers? found = null;
        var seconds = Measure.Seconds(() => found = LagrangeDual.Minimise(problem, Deadline.Never).Answers);
        var round =
            Measure.Median(Enumerable.Range(0, 9).Select(_ => Measure.Seconds(() => problem.Ask(found!.Prices, default))));
        return Invariant($"{name} {seconds:F2} s ({seconds / round:F0} rounds), {Error(found!.Dual, expected):0e0}");
    }

    private static string Best(WelfareProblem problem, JsonElement[] ends)
    {
        Optimum? found = null;
        var seconds = Measure.Seconds(() => found = Optimum.Find(problem, new(60)));
        return Invariant($"{found!.Status} {seconds:F2} s, {ends.Max(end => Error(found.Allocation?.Welfare ?? 0, end)):0e0}");
    }

    private static double Error(double value, JsonElement expected) => Math.Abs((value / expected.GetDouble()) - 1);
}
