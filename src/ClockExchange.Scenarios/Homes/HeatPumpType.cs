using ClockExchange.Prosumers.Homes;
using ClockExchange.Scenarios.Documents;
using ClockExchange.Scenarios.Keys;
using ClockExchange.Series.Forecasts;

namespace ClockExchange.Scenarios.Homes;

internal static class HeatPumpType
{
    /// <summary>The °C from the bottom of the comfort band to its top, where that is not given.</summary>
    private const double UsualBand = 2;

    private static readonly Allowed Indoors = new(-50, 100);
    private static readonly Allowed Outdoors = new(-100, 100);

    public static Allowed Cops => new(0.1, 20);

    /// <summary>A body that cools faster than in 2 hours keeps too little of one day for the kernel's digits.</summary>
    public static Allowed TimeConstants => new(2, 10_000);

    private static KeyTable Point { get; } = new(
        "dataSheet",
        Key.Number("outdoor", Units.Temperature, Outdoors, "An outdoor temperature"),
        Key.Number("cop", Units.Cop, Cops, "The COP at that temperature"));

    public static DeviceType Type { get; } = new(
        DeviceType.Table(
            "heatPump",
            Key.Number("power", Units.Power, Allowed.NotNegative, "The most electricity that it draws"),
            Key.Series("cop", Units.Cop, Cops, "The heat that each unit of electricity moves", or: 3),
            new("dataSheet", Shape.Items, "In place of `cop`: two points, from which the COP follows `outdoor`")
            {
                Tables = [Point],
                Otherwise = "none",
            },
            Key.Flag("cool", "If true, it cools and does not heat", usual: false),
            Key.Number("heatLoss", "kW per °C", DeviceType.Positive, "What the building loses for each °C above outdoors"),
            Key.Number("timeConstant", Units.Hours, TimeConstants, "The time in which, unheated, it loses 63% of that lead", or: 40),
            Key.Series("outdoor", Units.Temperature, Outdoors, "The outdoor temperature"),
            Key.Series("least", Units.Temperature, Indoors, "The bottom of the comfort band, at the end of a slot", or: 20),
            Key.Series("most", Units.Temperature, Indoors, "The top of the comfort band") with
            {
                Otherwise = "the highest `least` + 2",
            },
            Key.Number(
                "initial", Units.Temperature, Indoors, "The temperature before the first day", "`least`, or `most` if it cools"),
            Key.Number(
                "final", Units.Temperature, Indoors, "The least temperature at the end of each day, or the most if it cools",
                "`initial`, on the last day"),
            Key.Number(
                "warmth", Units.Money, Allowed.NotNegative, "What each °C of heating or cooling for an hour is worth within the band",
                or: 0)),
        Read);

    private static HeatPump Read(Section device, DeviceSetting setting)
    {
        var horizon = setting.Horizon;
        var cools = device.Flag("cool");
        var outdoor = device.Measured("outdoor", horizon, Rhythm.Sun);
        var cop = device.Has("dataSheet") ? FromDataSheet(device, outdoor) : device.Series("cop", horizon);
        var least = device.Series("least", horizon);
        var most = device.Series("most", horizon, horizon.Always(least.DefaultIfEmpty().Max() + UsualBand));
        var initial = device.Number("initial", (cools ? most : least).FirstOrDefault());
        var final = setting.Final(device, usual: initial);
        device.Fields.RequireOrder("least", least, "most", most);
        if (device.Has("final") && horizon.IsKnown && final.State is { } stated)
        {
            CheckFinal(device.Fields, cools, stated, least[^1], most[^1]);
        }

        return new(
            setting.Name, device.Number("power"), cop, device.Number("heatLoss"), device.Number("timeConstant"), outdoor,
            least, most, setting.Carried ?? initial, final.State, device.Number("warmth"))
        {
            StatedInitial = device.Stated("initial"),
            Cools = cools,
            FinalSlots = final.Slots,
        };
    }

    private static void CheckFinal(Fields fields, bool cools, double final, double least, double most)
    {
        if (cools)
        {
            fields.RequireOrder("least", [least], "final", [final]);
        }
        else
        {
            fields.RequireOrder("final", [final], "most", [most]);
        }
    }

    /// <summary>The straight line through both points. Beyond them it falls no lower than a plain heater, or the lower point.</summary>
    private static double[] FromDataSheet(Section device, double[] outdoor)
    {
        if (device.Has("cop"))
        {
            device.Fields.Reject("dataSheet", "give either this or 'cop'");
        }

        var points = device.Fields.Items("dataSheet", "point").Take(3).Select(fields => new Section(fields, Point))
            .Select(point => (Outdoor: point.Number("outdoor"), Cop: point.Number("cop"))).ToList();
        if (points is [var one, var other] && one.Outdoor != other.Outdoor)
        {
            var slope = (other.Cop - one.Cop) / (other.Outdoor - one.Outdoor);
            var lowest = Math.Min(1, Math.Min(one.Cop, other.Cop));
            return Array.ConvertAll(outdoor, now => Math.Clamp(one.Cop + (slope * (now - one.Outdoor)), lowest, Cops.Most));
        }

        if (!device.Fields.Failed)
        {
            device.Fields.Reject(
                "dataSheet", "expected two points at different temperatures, such as [{outdoor: -7, cop: 2.7}, {outdoor: 7, cop: 4.5}]");
        }

        return outdoor;
    }
}
