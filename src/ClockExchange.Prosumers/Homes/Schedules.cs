namespace ClockExchange.Prosumers.Homes;

/// <summary>Splits a dispatch into what each device does.</summary>
internal static class Schedules
{
    public static ImmutableArray<DeviceSchedule> Of(ImmutableArray<HomeDevice> devices, Premises premises, Dispatch dispatch)
    {
        var uncurtailed = premises.NetWith(dispatch.Starts);
        Array.ForEach(dispatch.Flows, flows => Vectors.AddScaled(uncurtailed, 1, flows));

        // Generators are curtailed in proportion.
        double Used(int h) =>
            premises.Generation[h] > 0 ? 1 - ((dispatch.Meter[h] - uncurtailed[h]) / premises.Generation[h]) : 0;
        var (stores, appliances) = (0, 0);
        return [.. devices.Select(device => device switch
        {
            Load load => new DeviceSchedule(load, load.Energy),
            Generator generator => new(generator, [.. generator.Energy.Select((energy, h) => 0 - (energy * Used(h)))]),
            Appliance appliance => Run(appliance, dispatch.Starts[appliances++], premises.Slots),
            _ => new(device, dispatch.Flows[stores], premises.Stores[stores].States(dispatch.Flows[stores++])),
        })];
    }

    private static DeviceSchedule Run(Appliance appliance, int start, int slots) =>
        new(appliance, [.. Enumerable.Range(0, slots).Select(h => appliance.EnergyAt(h, start))]);
}
