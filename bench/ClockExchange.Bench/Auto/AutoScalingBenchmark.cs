using System.Globalization;
using ClockExchange.Prosumers;
using ClockExchange.Prosumers.Homes;
using ClockExchange.Scenarios;
using ClockExchange.Studies;

namespace ClockExchange.Bench.Auto;

internal sealed class AutoScalingBenchmark : IBenchmark
{
    public string Name => "auto-scaling";

    public string Description => "Time, memory and quality of auto in 96 slots, for 1,000 to 100,000 homes or the numbers given.";

    public void Run(string[] args)
    {
        var portugal = CommunityDays.Of("portugal-250", 1)[0];
        Measure.WarmUp(() => new Simulator().Run(portugal.Products, portugal.Members, new AutoRule()));
        int[] counts = [.. args.Select(count => int.Parse(count, CultureInfo.InvariantCulture))];
        foreach (var count in counts.Length > 0 ? counts : [1_000, 10_000, 100_000])
        {
            Report(portugal, count);
        }
    }

    private static void Report(Scenario original, int count)
    {
        var before = GC.GetTotalMemory(forceFullCollection: true);
        Prosumer[] homes = [.. Enumerable.Range(0, count).Select(i => Vary(original.Members[i % original.Members.Length], i))];
        var ofHomes = GC.GetTotalMemory(forceFullCollection: true) - before;

        var mostHeld = 0L;
        var weighing = 0.0;
        void Weigh() => mostHeld = Math.Max(mostHeld, GC.GetTotalMemory(forceFullCollection: true) - before);
        var simulator = new Simulator { RoundClosed = _ => weighing += Measure.CpuSeconds(Weigh) };
        Outcome? outcome = null;
        var seconds = Measure.CpuSeconds(() => outcome = simulator.Run(original.Products, homes, new AutoRule())) - weighing;

        var rounds = outcome!.Rounds.Length;
        Console.WriteLine(
            $"{count,7} homes: {seconds:F1} s of processor time in {rounds} rounds, {1e6 * seconds / count / rounds:F0} µs a home "
            + $"and round; at most {mostHeld / 1e6:F0} MB held, of which the homes' own models take {ofHomes / 1e6:F0}");
        ReportQuality(homes, outcome);
    }

    /// <summary>No allocation beats the dual at the clearing prices, so the share is not overstated.</summary>
    private static void ReportQuality(Prosumer[] homes, Outcome outcome)
    {
        var awards = outcome.Awards.ToDictionary(award => award.Name);
        var saved = -outcome.ExternalCost;
        var possible = 0.0;
        var worseOff = 0;
        foreach (var home in homes)
        {
            var result = MemberResult.Of((Household)home.Device, awards[home.Name]);
            saved += result.Value - result.UtilityAlone;
            possible += home.Respond(outcome.Prices.AsSpan()).Utility - result.UtilityAlone;
            worseOff += result.IsWorseOff ? 1 : 0;
        }

        Console.WriteLine($"{"",15}wins at least {saved / possible:P2} of the possible saving, and leaves {worseOff} worse off");
    }

    /// <summary>A copy whose load and sun differ slot by slot, so that no two homes are twins.</summary>
    private static Prosumer Vary(Prosumer home, int number)
    {
        var terms = ((Household)home.Device).Terms;
        var random = new SeededRandom(number);
        double[] Varied(double[] profile) => Array.ConvertAll(profile, energy => energy * random.Uniform(0.8, 1.2));
        var devices = terms.Devices.Select(device => device switch
        {
            Load load => load with { Energy = Varied(load.Energy) },
            Generator solar => solar with { Energy = Varied(solar.Energy) },
            _ => device,
        });
        return new($"home-{number}", new Household(terms with { Devices = [.. devices] }));
    }
}
