using ClockExchange.Prosumers.Homes;
using ClockExchange.Scenarios.Documents;
using ClockExchange.Scenarios.Keys;
using ClockExchange.Series.Forecasts;

namespace ClockExchange.Scenarios.Homes;

/// <summary>The devices that hold a state all day, and start each day where the last one ended.</summary>
internal static class StateTypes
{
    private static readonly Allowed Indoors = new(-50, 100);

    public static Key Efficiency { get; } = Key.Number(
        "efficiency", Units.None, Allowed.Efficiency, "The share kept on charging, and again on discharging", or: 0.95);

    public static DeviceType Battery { get; } = new(
        DeviceType.Table(
            "battery",
            Key.Number("capacity", Units.Energy, Allowed.NotNegative, "The greatest charge"),
            Key.Number("power", Units.Power, Allowed.NotNegative, "The most at the meter, both ways"),
            Efficiency,
            Key.Number("floor", Units.Energy, Allowed.NotNegative, "The least charge at any time", or: 0),
            Key.Number("initial", Units.Energy, Allowed.NotNegative, "The charge before the first day", "`floor`"),
            Key.Number("final", Units.Energy, Allowed.NotNegative, "The least charge at the end of each day", "`initial`")),
        ReadBattery);

    public static DeviceType HeatPump { get; } = new(
        DeviceType.Table(
            "heatPump",
            Key.Number("power", Units.Power, Allowed.NotNegative, "The most electricity that it draws"),
            Key.Number("cop", Units.None, new(0.1, 20), "The heat from each unit of electricity", or: 3),
            Key.Number("heatLoss", "kW per °C", DeviceType.Positive, "What the building loses for each °C above outdoors"),
            Key.Number(
                "timeConstant", Units.Hours, new(2, 10_000), "The time in which, unheated, it loses 63% of that lead", or: 40),
            Key.Series("outdoor", Units.Temperature, new(-100, 100), "The outdoor temperature"),
            Key.Number("least", Units.Temperature, Indoors, "The bottom of the comfort band", or: 20),
            Key.Number("most", Units.Temperature, Indoors, "The top of the comfort band", "`least` + 2"),
            Key.Number("initial", Units.Temperature, Indoors, "The temperature before the first day", "`least`"),
            Key.Number(
                "final", Units.Temperature, Indoors, "The least temperature at the end of each day", "`initial`, at most `most`"),
            Key.Number("warmth", Units.Money, Allowed.NotNegative, "What each °C for an hour is worth within the band", or: 0)),
        ReadHeatPump);

    private static Battery ReadBattery(Section device, DeviceSetting setting)
    {
        var (capacity, floor) = (device.Number("capacity"), device.Number("floor"));
        var initial = device.Number("initial", floor);
        var final = device.Number("final", initial);
        (string Key, double Charge)[] charges = [("floor", floor), ("initial", initial), ("final", final)];
        foreach (var (key, charge) in charges.Where(each => device.Has(each.Key)))
        {
            device.Fields.RequireOrder(key, [charge], "capacity", [capacity]);
        }

        var start = Math.Clamp(setting.Carried ?? initial, 0, capacity);
        return new(setting.Name, capacity, device.Number("power"), device.Number("efficiency"), start, final, floor);
    }

    private static HeatPump ReadHeatPump(Section device, DeviceSetting setting)
    {
        var least = device.Number("least");
        var (most, initial) = (device.Number("most", least + 2), device.Number("initial", least));
        var final = device.Number("final", Math.Min(initial, most));
        device.Fields.RequireOrder("least", [least], "most", [most]);
        device.Fields.RequireOrder("final", [final], "most", [most]);
        return new(
            setting.Name, device.Number("power"), device.Number("cop"), device.Number("heatLoss"), device.Number("timeConstant"),
            device.Measured("outdoor", setting.Horizon, Rhythm.Sun), least, most, setting.Carried ?? initial, final,
            device.Number("warmth"));
    }
}
