using ClockExchange.Prosumers.Kernels;

namespace ClockExchange.Prosumers.Homes;

/// <summary>Hands each device its part of a dispatch.</summary>
internal sealed class DispatchReader(Installation installation, Dispatch dispatch)
{
    private readonly Curtailment curtailment = new(installation, dispatch.Flows, dispatch.Curtailed(installation));
    private int stores;
    private int runs;

    public int Slots => installation.Slots;

    public int NextStart() => dispatch.Starts[runs++];

    public DeviceSchedule NextStore(StatefulDevice device)
    {
        var flows = dispatch.Flows[stores];
        var states = installation.Stores[stores].States(flows);
        stores++;
        return new(device, flows, states);
    }

    public double[] Output(Generator generator) => curtailment.Output(generator);
}

/// <summary>Shares what is curtailed among the generators: in proportion, as far as the inverter allows.</summary>
/// <param name="installation">The devices.</param>
/// <param name="flows">The stores' flows.</param>
/// <param name="curtailed">The kWh of each slot.</param>
internal sealed class Curtailment(Installation installation, double[][] flows, double[] curtailed)
{
    /// <summary>A generator's flow in each slot, which is negative.</summary>
    public double[] Output(Generator generator) => [.. generator.Energy.Select((energy, h) => 0 - (energy * Used(generator, h)))];

    private static double Left(double output, double lost) => output > 0 ? 1 - (lost / output) : 1;

    private double Used(Generator generator, int h)
    {
        var parts = installation.Parts;
        if (installation.Inverter is not { } inverter)
        {
            return generator.Curtails ? Left(parts.Curtailable[h], curtailed[h]) : 1;
        }

        var solar = parts.CurtailableSolar![h];
        var others = parts.Curtailable[h] - solar;
        var inProportion = curtailed[h] * Left(parts.Curtailable[h], others);
        Interval allowed = inverter[h].After(installation.BehindInverter(flows, h)).Curtailed;
        var ofSolar = allowed.Within(curtailed[h] - others, curtailed[h]).Clamp(inProportion);
        if (!generator.IsBehindInverter)
        {
            return generator.Curtails ? Left(others, curtailed[h] - ofSolar) : 1;
        }

        return generator.Curtails
            ? Left(solar, Math.Min(solar, ofSolar))
            : Left(parts.Solar![h] - solar, Math.Max(0, ofSolar - solar));
    }
}
