using ClockExchange.Prosumers;
using ClockExchange.Prosumers.Homes;
using ClockExchange.Scenarios;
using ClockExchange.Studies;

namespace ClockExchange.Bench.Auto;

internal sealed class AutoScalingBenchmark : IBenchmark
{
    public string Name => "auto-scaling";

    public string Description => "20 rounds of auto in 96 slots, for 250 to 25,000 homes.";

    public void Run(string[] args)
    {
        var portugal = ScenarioFile.Load(Measure.Shared("communities/portugal-250/community.yaml"));
        Measure.WarmUp(() => Clear(portugal, null));
        foreach (var count in (int[])[250, 2_500, 25_000])
        {
            var before = GC.GetTotalMemory(forceFullCollection: true);
            var scenario =
                portugal with { Members = [.. Enumerable.Range(0, count).Select(i => Vary(portugal.Members[i % 250], i))] };
            var (held, collecting) = (0L, 0.0);
            Clearing? clearing = null;
            var seconds = Measure.Seconds(() => clearing = Clear(scenario, round => collecting += round.Number != 19
                ? 0
                : Measure.Seconds(() => held = GC.GetTotalMemory(forceFullCollection: true) - before))) - collecting;
            var saved = clearing!.Welfare - clearing.Members.Sum(member => member.UtilityAlone);
            Console.WriteLine(
                $"{count,6} homes: {seconds:F2} s, {held / 1e6:F0} MB, saves {saved / count:F4} a home, " +
                $"with a loss bound of {clearing.Outcome.WelfareLossBound / saved:P1} of that " +
                $"and {clearing.WithNegativeUtility.Count()} worse off");
        }
    }

    /// <summary>A copy whose load differs slot by slot, so that no two homes are twins.</summary>
    private static Prosumer Vary(Prosumer home, int number)
    {
        var (terms, random) = (((Household)home.Device).Terms, new SeededRandom(number));
        var devices = terms.Devices.Select(device =>
            device is Load load
                ? load with { Energy = [.. load.Energy.Select(energy => energy * random.Uniform(0.8, 1.2))] }
                : device);
        return new($"home-{number}", new Household(terms with { Devices = [.. devices] }));
    }

    private static Clearing Clear(Scenario scenario, Action<RoundSummary>? closed) =>
        Clearing.Run(scenario, "auto", new(), new() { Options = new() { MaxRounds = 20, Tolerance = 0 }, RoundClosed = closed });
}
