using ClockExchange.Prosumers;
using ClockExchange.Prosumers.Paper;
using ClockExchange.Solvers;

namespace ClockExchange.Bench.Paper;

internal sealed class FlexibleEvBenchmark : IBenchmark
{
    public string Name => "flexible-ev";

    public string Description =>
        "The flexible EV's answer against its model on the general solver, with and without a concave value.";

    public void Run(string[] args)
    {
        var random = new SeededRandom(1);
        foreach (var (slots, spread) in new[] { (2, 0), (24, 0), (96, 0), (2, 5), (24, 5), (96, 5) })
        {
            double[] About(double mean, double deviation) =>
                [.. Enumerable.Range(0, slots).Select(_ => random.Normal(mean, deviation))];
            var ev = new Prosumer("ev", new FlexibleEv(new()
            {
                Capacity = 40,
                Initial = 15,
                SlotHours = 1,
                ChargeWorth = About(50 + spread, 0),
                DischargeCost = About(50, 0),
                Curvature = About(0.2, 0),
                FlexibilityCost = About(25, 0),
                FlexibilityCurvature = About(0.2, 0),
                Target = About(25, 0),
                Discomfort = About(0.1, 0),
            }));
            double[] prices = [.. About(52, 4), .. About(30, 4)];
            Compare($"{slots} slots, spread {spread}", ev, prices);
        }
    }

    private static void Compare(string name, Prosumer ev, double[] prices)
    {
        var kernel = Measure.WarmSeconds(() => ev.Respond(prices));
        var model = ev.QueryModel(prices).Model;
        var found = Solution.Infeasible;
        void Solve() => found = Miqp.Solve(model, new(seconds: 10));
        var first = Measure.Seconds(Solve);
        var solver = found.Status == SolveStatus.Optimal ? Measure.WarmSeconds(Solve, repeats: 3) : first;

        // A solver that ran out of time still brackets the optimum.
        var utility = ev.Respond(prices).Utility;
        var slack = 2 * Miqp.Gap * Math.Max(1, Math.Abs(utility));
        if (utility < found.Objective - slack || utility > found.Bound + slack)
        {
            throw new InvalidOperationException(
                Invariant($"{name}: the kernel has {utility}, and the solver {found.Objective} to {found.Bound}."));
        }

        var lead = (utility - found.Objective) / Math.Abs(utility);
        Console.WriteLine(Invariant(
            $"{name}: {1e3 * kernel:F3} ms, {solver / kernel:F0} x faster ({found.Status}), optimum higher by {lead:0e0}"));
    }
}
