using ClockExchange.Scenarios;
using ClockExchange.Scenarios.Instances;
using ClockExchange.Solvers;
using ClockExchange.Studies;
using ClockExchange.Studies.FullInformation;

namespace ClockExchange.Bench.Auto;

internal sealed class AutoPaperBenchmark : IBenchmark
{
    /// <summary>Up to this size the best allocation is proven in seconds. Above it, the dual is very near.</summary>
    private const int MostSolvedExactly = 10;

    public string Name => "auto-paper";

    public string Description => "Every rule on the paper's markets: rounds to 1%, welfare lost, and time.";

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
        var ceilings = Array.ConvertAll(markets, Ceiling);
        foreach (var rounds in (int[])[10, 40])
        {
            Print("auto", new Score(Array.ConvertAll(markets, market => Clear(market, "auto", rounds)), ceilings, rounds));

            // Each figure gets the step that suits it best on these very markets, which flatters CCE.
            var steps = CceSteps.Shares.Select(share => (Share: share, Score: new Score(
                Array.ConvertAll(markets, market => CceSteps.Clear(market, share, rounds)), ceilings, rounds))).ToList();
            var thriftiest = steps.MinBy(step => step.Score.MeanLoss);
            var quickest = steps.MinBy(step => step.Score.MeanRounds);
            Print("cce, default step", steps.Single(step => step.Share == 1).Score);
            Print($"cce, {thriftiest.Share:F3} of it, for welfare", thriftiest.Score);
            Print($"cce, {quickest.Share:F3} of it, for rounds", quickest.Score);
        }
    }

    private static double Ceiling(Scenario market)
    {
        var problem = new WelfareProblem(market, Balance.External, Environment.ProcessorCount);
        return market.Members.Length <= MostSolvedExactly
            ? Optimum.Find(problem, Deadline.Never).UpperBound!.Value
            : LagrangeDual.Minimise(problem, Deadline.Never).Answers.Dual;
    }

    private static void Print(string rule, Score score) => Console.WriteLine(
        $"  {score.Limit} rounds of {rule}: loses {score.MeanLoss:P3} (worst {score.Losses.Max():P3}); "
        + $"{score.Reached} reach 1%; {score.MeanRounds:F2} rounds to 1%");

    private static Clearing Clear(Scenario market, string rule, int rounds) =>
        Clearing.Run(market, rule, new(), new() { Options = new() { MaxRounds = rounds } });

    private sealed record Score(Clearing[] Clearings, double[] Ceilings, int Limit)
    {
        public IEnumerable<double> Losses => Clearings.Zip(Ceilings, (clearing, ceiling) => 1 - (clearing.Welfare / ceiling));

        public double MeanLoss => Losses.Average();

        public int Reached => RoundsToOnePercent.Count(rounds => rounds <= Limit);

        /// <summary>A market that never gets there counts one round more than the limit.</summary>
        public double MeanRounds => RoundsToOnePercent.Average();

        private IEnumerable<int> RoundsToOnePercent => Clearings.Select(clearing =>
            clearing.Outcome.Rounds.FirstOrDefault(round => round.ImbalanceIndex <= 0.01)?.Number ?? (Limit + 1));
    }
}
