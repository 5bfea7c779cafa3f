using ClockExchange.Prosumers.Kernels;

namespace ClockExchange.Prosumers.Homes;

/// <summary>All that is behind one meter, ready to be planned.</summary>
internal sealed class Premises
{
    /// <param name="devices">The devices.</param>
    /// <param name="slots">The number of slots.</param>
    /// <param name="stores">One store for each stateful device, in their order.</param>
    /// <param name="connection">The kWh that can pass the meter in a slot.</param>
    public Premises(ImmutableArray<HomeDevice> devices, int slots, Store[] stores, Interval connection)
    {
        (Stores, Connection, Appliances) = (stores, connection, [.. devices.OfType<Appliance>()]);
        (Net, Generation) = (new double[slots], new double[slots]);
        foreach (var load in devices.OfType<Load>())
        {
            Vectors.AddScaled(Net, 1, load.Energy);
        }

        foreach (var generator in devices.OfType<Generator>())
        {
            Vectors.AddScaled(Generation, 1, generator.Energy);
        }

        Vectors.AddScaled(Net, -1, Generation);
    }

    /// <summary>The load less all generation.</summary>
    public double[] Net { get; }

    public double[] Generation { get; }

    public Store[] Stores { get; }

    public Appliance[] Appliances { get; }

    public Interval Connection { get; }

    public int Slots => Net.Length;

    /// <summary>Bounds on the meter's flow in a slot, with all generation used or with any of it curtailed.</summary>
    public Interval PossibleFlows(int slot, bool curtailing = true)
    {
        var (least, most) = (Net[slot], Net[slot] + (curtailing ? Generation[slot] : 0));
        foreach (var store in Stores)
        {
            var flows = store.PossibleFlows(slot);
            (least, most) = (least + flows.Low, most + flows.High);
        }

        foreach (var appliance in Appliances)
        {
            most += slot >= appliance.FirstStart && slot < appliance.LastStart + appliance.Cycle.Length
                ? appliance.Cycle.Max()
                : 0;
        }

        return Connection.Within(least, most);
    }

    /// <summary>The load less all generation, with the appliances started in these slots.</summary>
    public double[] NetWith(int[] starts)
    {
        var net = (double[])Net.Clone();
        for (var a = 0; a < starts.Length; a++)
        {
            Vectors.AddScaled(net.AsSpan(starts[a], Appliances[a].Cycle.Length), 1, Appliances[a].Cycle);
        }

        return net;
    }
}
