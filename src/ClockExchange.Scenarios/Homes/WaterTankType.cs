using ClockExchange.Prosumers.Homes;
using ClockExchange.Scenarios.Documents;
using ClockExchange.Scenarios.Keys;
using ClockExchange.Series;
using ClockExchange.Series.Forecasts;

namespace ClockExchange.Scenarios.Homes;

internal static class WaterTankType
{
    /// <summary>The kW per °C that a litre loses, if no loss is given: 1.8 kWh a day from 200 litres at 55 °C.</summary>
    private const double UsualLoss = 1e-5;

    private static readonly Allowed Water = new(0, 100);

    private static KeyTable Draw { get; } = new(
        "draw",
        Key.Text("at", "The time of day, such as `07:00`"),
        Key.Number("litres", Units.Litres, Allowed.NotNegative, "What runs from the tap"),
        Key.Number("temperature", Units.Temperature, Water, "How warm that is, with cold water mixed in", or: 40),
        Week.Days("The days on which it is drawn"));

    public static DeviceType Type { get; } = new(
        DeviceType.Table(
            "waterTank",
            Key.Number("litres", Units.Litres, Allowed.Any with { Least = 1 }, "What it holds"),
            Key.Number("power", Units.Power, Allowed.NotNegative, "The most electricity that its heater draws"),
            Key.Number("cop", Units.Cop, HeatPumpType.Cops, "The heat from each unit of electricity", or: 1),
            Key.Number("least", Units.Temperature, Water, "The least temperature of the water", or: 45),
            Key.Number("most", Units.Temperature, Water, "The greatest", or: 65),
            Key.Number("initial", Units.Temperature, Water, "The temperature before the first day", "`least`"),
            Key.Number(
                "final", Units.Temperature, Water, "The least temperature at the end of each day", "`initial`, on the last day"),
            new("draws", Shape.Items, "When hot water is used, and how much") { Tables = [Draw], Otherwise = "none" },
            Key.Series("draw", Units.EnergyASlot, Allowed.NotNegative, "Heat that is drawn besides, as from a heat meter", or: 0),
            Key.Number("cold", Units.Temperature, Water, "The temperature of the water that flows in", or: 10),
            Key.Number("room", Units.Temperature, new(-50, 100), "The temperature around the tank", or: 18),
            Key.Number(
                "heatLoss", "kW per °C", Allowed.Any with { Least = 1e-6 }, "What it loses for each °C above `room`",
                "0.001 for each 100 litres")),
        Read);

    private static WaterTank Read(Section device, DeviceSetting setting)
    {
        var litres = device.Number("litres");
        var least = device.Number("least");
        var most = device.Number("most");
        var initial = device.Number("initial", least);
        var final = setting.Final(device, usual: Math.Min(initial, most));
        device.Fields.RequireOrder("least", [least], "most", [most]);
        if (device.Has("final"))
        {
            device.Fields.RequireOrder("final", [final.State ?? least], "most", [most]);
        }

        var tank = new WaterTank(
            setting.Name, litres, device.Number("power"), device.Number("cop"), device.Number("heatLoss", UsualLoss * litres),
            device.Number("room"), Drawn(device, setting), least, most, setting.Carried ?? initial, final.State ?? least)
        {
            StatedInitial = device.Stated("initial"),
            FinalSlots = final.Slots,
        };
        if (tank.TimeConstant < HeatPumpType.TimeConstants.Least && !device.Fields.Failed)
        {
            device.Fields.Reject("heatLoss", Invariant(
                $"with this loss {litres} litres would be cold within hours. It is in kW per °C, and about 0.002 for 200 litres"));
        }

        return tank;
    }

    private static double[] Drawn(Section device, DeviceSetting setting)
    {
        double[] drawn = [.. device.Measured("draw", setting.Horizon, Rhythm.Clock)];
        var cold = device.Number("cold");
        var first = device.Has("draws") ? Week.FirstDay(device, setting) : null;
        foreach (var fields in device.Has("draws") ? device.Fields.Items("draws", "draw") : [])
        {
            var draw = new Section(fields, Draw);
            var minute = Week.Time(draw, "at", 0) % ClockTime.Day;
            var temperature = draw.Number("temperature");
            var heat = draw.Number("litres") * WaterTank.HeatCapacity * (temperature - cold);
            var days = draw.Words("days");
            if (temperature < cold && !device.Fields.Failed)
            {
                fields.Reject("temperature", Invariant($"must be at least the tank's 'cold', which is {cold}, but is {temperature}"));
            }

            for (var d = 0; first is not null && d < setting.Horizon.DayCount; d++)
            {
                var slot = Math.Min(drawn.Length - 1, (int)first.SlotsUntil((d * ClockTime.Day) + minute));
                drawn[slot] += Week.IsOn(days, first.Date.PlusDays(d)) ? heat : 0;
            }
        }

        return drawn;
    }
}
