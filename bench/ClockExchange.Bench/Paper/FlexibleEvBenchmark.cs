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
            var (kernel, model) = (Measure.WarmSeconds(() => ev.Respond(prices)), ev.QueryModel(prices).Model);
            Solution? found = null;
            var solver = Measure.Seconds(() => found = Miqp.Solve(model, new(10)));
            Console.WriteLine(Invariant(
                $"{slots} slots, spread {spread}: {1e3 * kernel:F3} ms, {solver / kernel:F0} x faster ({found!.Status})"));
        }
    }
}
