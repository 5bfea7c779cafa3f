using ClockExchange.Network;
using ClockExchange.Scenarios;
using ClockExchange.Solvers;
using ClockExchange.Studies;
using ClockExchange.Studies.FullInformation;
using ClockExchange.Studies.Networks;

namespace ClockExchange.Bench.Networks;

internal sealed class NetworkBenchmark : IBenchmark
{
    private const int Rounds = 20;

    public string Name => "network";

    public string Description =>
        "What 20 rounds win within a network's limits, and their time against none; arguments pick markets by prefix.";

    public void Run(string[] args)
    {
        var picked = NetworkCases.All.Where(each => args is [] || args.Any(prefix => each.Name.StartsWith(prefix, StringComparison.Ordinal)));
        foreach (var (number, (name, build)) in picked.Index())
        {
            var day = build();
            if (number == 0)
            {
                Measure.WarmUp(() => Clear(day, day.Network));
            }

            Report(name, day);
        }
    }

    private static void Report(string name, Scenario day)
    {
        var (blind, blindSeconds) = Clear(day, network: null);
        var (kept, seconds) = Clear(day, day.Network);

        // No allocation within the limits beats the bound, so a share is never overstated.
        var optimum = Optimum.Find(new(day, Balance.External, threads: 1), new Deadline(600), nodes: 0);
        var alone = kept.Members.Sum(member => member.UtilityAlone);
        var share = (kept.Welfare - alone) / (optimum.UpperBound - alone);
        Console.WriteLine(
            $"{name}: wins {share:P2} of {optimum.UpperBound - alone:F2} ({optimum.Status}), with {kept.WithNegativeUtility.Count()} worse off; "
            + $"{seconds:F2} s of CPU in {kept.Outcome.Rounds.Length} rounds against {blindSeconds:F2} s in {blind.Outcome.Rounds.Length}, "
            + $"{seconds / blindSeconds:F2} times as long\n"
            + $"  blind:  {Extremes(blind.Network!.Awarded)}\n  within: {Extremes(kept.Network!.Awarded)}");
    }

    private static string Extremes(NetworkState state)
    {
        var day = state.Overview;
        return $"transformer {day.Transformer?.Value:P2}, line {day.Line?.Value:P2}, "
            + $"{day.LeastVoltage?.Value:F5} to {day.MostVoltage?.Value:F5} pu, {day.OverloadedHours} h overloaded";
    }

    private static (Clearing Clearing, double Seconds) Clear(Scenario day, NetworkTerms? network)
    {
        var simulator = new Simulator { Options = new() { MaxRounds = Rounds }, Threads = 1 };
        var times = new List<double>();
        Outcome outcome;
        do
        {
            var started = Environment.CpuUsage.TotalTime;
            outcome = simulator.RunOn(network, day.Products, day.Members, new AutoRule { Threads = 1 }, CancellationToken.None);
            times.Add((Environment.CpuUsage.TotalTime - started).TotalSeconds);
        }
        while (times.Sum() < 1);

        return (Clearing.Evaluate(day, "auto", outcome), times.Min());
    }
}
