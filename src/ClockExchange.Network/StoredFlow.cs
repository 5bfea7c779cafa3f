using ClockExchange.Network.Flow;
using ClockExchange.Series;

namespace ClockExchange.Network;

/// <summary>A feeder's power flow under the loads, generators and stores of its own file.</summary>
public sealed class StoredFlow
{
    private readonly Circuit circuit;
    private readonly PowerFlow flow;

    /// <exception cref="InputException">A load is not of constant power, or the flow has no solution.</exception>
    public StoredFlow(Feeder feeder)
    {
        if (feeder.Loads.FirstOrDefault(load => load.DependsOnVoltage) is { } dependent)
        {
            throw new InputException(
                $"{feeder.Name}: {dependent.Label}: a load that depends on the voltage is not supported. "
                + "Set its 'const_z' and 'const_i' percentages to 0.");
        }

        Feeder = feeder;
        circuit = new(feeder, feeder.Supplied);
        flow = new(circuit);
        foreach (var load in feeder.Loads.Where(load => HasVoltage(load.Node)))
        {
            flow.Demand[circuit.PositionOf(load.Node)] += load.Power;
        }

        if (!flow.Solve())
        {
            throw new InputException(
                $"{feeder.Name}: the power flow has no solution: the voltage collapses under the stored loads. "
                + "Check that they are in MW.");
        }
    }

    public Feeder Feeder { get; }

    /// <summary>Per unit; null at a dead bus.</summary>
    public double? Voltage(Bus bus) => HasVoltage(bus.Node) ? flow.Voltage(bus.Node) : null;

    /// <summary>The current as a share of the rating; null in a dead branch.</summary>
    public double? Loading(Branch branch) => HasVoltage(branch.FromNode) ? Math.Abs(flow.Loading(branch)) : null;

    private bool HasVoltage(int node) => circuit.PositionOf(node) != Circuit.Absent;
}
