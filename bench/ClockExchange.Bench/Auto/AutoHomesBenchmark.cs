using ClockExchange.Scenarios;
using ClockExchange.Studies;

namespace ClockExchange.Bench.Auto;

internal sealed class AutoHomesBenchmark : IBenchmark
{
    private const int Rounds = 20;
    private const double Fee = 0.03;

    public string Name => "auto-homes";

    public string Description => "The share of the possible saving that 20 rounds win on homes; an argument picks markets by prefix.";

    public void Run(string[] args)
    {
        (string Name, Func<Scenario[]> Days)[] markets =
        [
            ("village-57", () => CommunityDays.Of("village-57", 28)),
            ("citylearn-17", () => CommunityDays.Of("citylearn-17", 364)),
            ("citylearn-17 with a fee", () => WithFee(CommunityDays.Of("citylearn-17", 364))),
            ("portugal-250", () => CommunityDays.Of("portugal-250", 1)),
            ("portugal-250 with a fee", () => WithFee(CommunityDays.Of("portugal-250", 1))),
        ];
        foreach (var (name, days) in markets.Where(each => each.Name.StartsWith(args.FirstOrDefault(""), StringComparison.Ordinal)))
        {
            Console.WriteLine(name);
            Report(days());
        }
    }

    private static Scenario[] WithFee(Scenario[] days) => Array.ConvertAll(days, day => CommunityDays.WithFee(day, Fee));

    private static void Report(Scenario[] days)
    {
        var optima = Array.ConvertAll(days, CentralProgram.Relaxed);
        Savings Score(Func<Scenario, Clearing> clear) => new([.. days.Select(clear)], optima);
        Console.WriteLine($"  auto {Score(day => ClearByAuto(day, tolerance: null))}");
        Console.WriteLine($"  auto with every round {Score(day => ClearByAuto(day, tolerance: 0))}");

        // The step is picked afterwards on these very days, which flatters CCE.
        var steps = CceSteps.Shares.Select(share => (Share: share, Savings: Score(day => CceSteps.Clear(day, share, Rounds))));
        var best = steps.MaxBy(step => step.Savings.Share);
        Console.WriteLine($"  cce at {best.Share:F3} of its default step {best.Savings}");
    }

    private static Clearing ClearByAuto(Scenario day, double? tolerance) =>
        Clearing.Run(day, "auto", new(), new() { Options = new() { MaxRounds = Rounds, Tolerance = tolerance } });
}
