using System.Numerics;
using ClockExchange.Network;
using ClockExchange.Network.Flow;
using ClockExchange.Tests.Network;

namespace ClockExchange.Bench.Networks;

internal sealed class FlowBenchmark : IBenchmark
{
    private const int Flows = 1000;

    public string Name => "flow";

    public string Description => "1,000 power flows on one core, on feeders of three sizes, against sparse Newton-Raphson.";

    public void Run(string[] args)
    {
        foreach (var streets in (int[])[2, 20, 80])
        {
            Compare(FeederText.Village(streets, houses: 25, 100 * streets, kilometres: 0.03, () => 2.5).Parse());
        }
    }

    private static void Compare(Feeder feeder)
    {
        var random = new SeededRandom(1);
        Complex[][] cases =
            [.. Enumerable.Range(0, Flows).Select(_ => feeder.Loads.Select(load => load.Power * random.Uniform(0, 2)).ToArray())];
        int[] nodes = [.. feeder.Loads.Select(load => load.Node)];
        var circuit = new Circuit(feeder, feeder.Supplied);
        var flow = new PowerFlow(circuit);
        var newton = new NewtonRaphson(feeder);
        var demand = new Complex[feeder.Nodes];

        var ours = Measure.WarmSeconds(() => Array.ForEach(cases, Sweep), repeats: 5);
        var theirs = Measure.WarmSeconds(() => Array.ForEach(cases, Newton), repeats: 5);
        var before = GC.GetAllocatedBytesForCurrentThread();
        Sweep(cases[^1]);
        var allocated = GC.GetAllocatedBytesForCurrentThread() - before;
        var apart = nodes.Max(node => (flow.Phasor(node) - newton.Voltages[node]).Magnitude);
        Console.WriteLine(
            $"{feeder.Buses.Length,5} buses, down to {nodes.Min(flow.Voltage):F3} pu: {ours:F4} s and {allocated} bytes; "
            + $"Newton-Raphson {theirs:F4} s, {theirs / ours:F1} times as long; {apart:E1} pu apart");

        void Sweep(Complex[] powers)
        {
            for (var load = 0; load < nodes.Length; load++)
            {
                flow.Demand[circuit.PositionOf(nodes[load])] = powers[load];
            }

            if (!flow.Solve())
            {
                throw new InvalidOperationException("The flow has no solution.");
            }
        }

        void Newton(Complex[] powers)
        {
            for (var load = 0; load < nodes.Length; load++)
            {
                demand[nodes[load]] = powers[load];
            }

            newton.Solve(demand);
        }
    }
}
