using ClockExchange.Prosumers.Homes;

namespace ClockExchange.Reports;

public static class DeviceStates
{
    /// <summary>A device's state at the end of each slot, as its owner would name and count it; null if it has none.</summary>
    public static (string Name, double[] Values)? Of(DeviceSchedule schedule) => schedule switch
    {
        { States: null } => null,
        { Device: ElectricVehicle } => ("need", Array.ConvertAll(schedule.States, state => 0 - state)),
        { Device: HeatPump } => ("temperature", schedule.States),
        _ => ("charge", schedule.States),
    };
}
