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
        var random = new SeededRandom(1);
        double[] prices = [.. scenario.Products.Select(product => product.PriceRange.At(random.Uniform(0, 1)))];
        var package = new double[prices.Length];
        var kernel = Measure.WarmSeconds(() => homes.ForEach(home => home.Answer(prices, package)), repeats: 51);
        Console.WriteLine($"{homes.Count} homes. Kernel: {1e6 * kernel / homes.Count:F1} µs each");
        var models = homes.ConvertAll(home =>
        {
            var model = new Model();
            model.Gain(-Linear.Sum(home.Device.AddWithinBands(model).Select((volume, j) => prices[j] * volume)));
            return Math.Abs(Highs.Solve(model).Objective - home.Respond(prices).Utility) < 1e-6
                ? model
                : throw new InvalidOperationException($"{home.Name}: the kernel and the LP differ.");
        });
        foreach (var presolve in (string[])["on", "off"])
        {
            var solver = models.Sum(model =>
            {
                using var highs = new Highs(model);
                highs.Set("presolve", presolve);
                return Measure.Seconds(() => highs.Solve());
            });
            Console.WriteLine(
                $"HiGHS, presolve {presolve}: {1e3 * solver / homes.Count:F2} ms each, {solver / kernel:F0} times the kernel");
        }
    }
}
