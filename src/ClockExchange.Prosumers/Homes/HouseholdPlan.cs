namespace ClockExchange.Prosumers.Homes;

/// <summary>How a household runs its day.</summary>
/// <param name="Meter">The net kWh through the meter in each slot.</param>
/// <param name="SupplierCost">What it pays its own supplier for the flows that the market does not cover.</param>
/// <param name="Discomfort">What it would pay to be as warm as it likes; 0 unless it values comfort.</param>
/// <param name="Devices">One schedule for each device, in their order.</param>
public sealed record HouseholdPlan(
    double[] Meter, double SupplierCost, double Discomfort, ImmutableArray<DeviceSchedule> Devices);

/// <summary>How one device runs.</summary>
/// <param name="Device">The device.</param>
/// <param name="Flows">The kWh that it takes in each slot; negative where it gives.</param>
/// <param name="States">For a <see cref="StatefulDevice"/>, its state at the end of each slot.</param>
public sealed record DeviceSchedule(HomeDevice Device, double[] Flows, double[]? States = null);
