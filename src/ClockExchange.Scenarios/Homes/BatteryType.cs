using ClockExchange.Prosumers.Homes;
using ClockExchange.Scenarios.Documents;
using ClockExchange.Scenarios.Keys;

namespace ClockExchange.Scenarios.Homes;

internal static class BatteryType
{
    public static DeviceType Type { get; } = new(
        DeviceType.Table(
            "battery",
            Key.Number("capacity", Units.Energy, Allowed.NotNegative, "The greatest charge"),
            Key.Number("power", Units.Power, Allowed.NotNegative, "The most that it charges with, at the meter"),
            Key.Number("dischargePower", Units.Power, Allowed.NotNegative, "The most that it gives", "`power`"),
            DeviceType.Efficiency(0.95),
            Key.Number("wear", Units.Price, Allowed.NotNegative, "The cost of each kWh that it gives", or: 0),
            Key.Number("floor", Units.Energy, Allowed.NotNegative, "The least charge at any time", or: 0),
            Key.Number("initial", Units.Energy, Allowed.NotNegative, "The charge before the first day", "`floor`"),
            Key.Number(
                "final", Units.Energy, Allowed.NotNegative, "The least charge at the end of each day", "`initial`, on the last day"),
            Key.Flag("gridCharge", "If false, it charges only in slots in which the meter does not import", usual: true),
            Key.Flag("gridDischarge", "If false, it discharges only in slots in which the meter does not export", usual: true)),
        Read);

    private static Battery Read(Section device, DeviceSetting setting)
    {
        var capacity = device.Number("capacity");
        var power = device.Number("power");
        var floor = device.Number("floor");
        var initial = device.Number("initial", floor);
        var final = setting.Final(device, usual: initial);
        (string Key, double Charge)[] charges = [("floor", floor), ("initial", initial), ("final", final.State ?? floor)];
        foreach (var (key, charge) in charges.Where(each => device.Has(each.Key)))
        {
            device.Fields.RequireOrder(key, [charge], "capacity", [capacity]);
        }

        var start = Math.Clamp(setting.Carried ?? initial, 0, Math.Max(0, capacity));
        return new(setting.Name, capacity, power, device.Number("efficiency"), start, final.State ?? floor, floor)
        {
            StatedInitial = device.Stated("initial"),
            DischargePower = device.Stated("dischargePower"),
            Wear = device.Number("wear"),
            GridCharge = device.Flag("gridCharge"),
            GridDischarge = device.Flag("gridDischarge"),
            FinalSlots = final.Slots,
        };
    }
}
