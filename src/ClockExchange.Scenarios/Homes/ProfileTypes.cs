using ClockExchange.Prosumers.Homes;
using ClockExchange.Scenarios.Documents;
using ClockExchange.Scenarios.Keys;
using ClockExchange.Series;
using ClockExchange.Series.Forecasts;

namespace ClockExchange.Scenarios.Homes;

/// <summary>The devices that are one series.</summary>
internal static class ProfileTypes
{
    private const string Profile = "profile";

    private static readonly Key Forecast =
        Key.Series("forecast", Units.EnergyASlot, Allowed.NotNegative, "What `backtest` and the agent bid in place of `profile`")
            with
        { Otherwise = "a forecast from the past of `profile`" };

    public static DeviceType Load { get; } = new(
        DeviceType.Table(
            "load", Key.Series(Profile, Units.EnergyASlot, Allowed.NotNegative, "What it takes; always served"), Forecast),
        (device, setting) => new Load(setting.Name, Energy(device, setting.Horizon, Rhythm.Clock, sign: 1)));

    public static DeviceType Solar { get; } = Generator("solar", isBehindInverter: true);

    public static DeviceType Wind { get; } = Generator("wind", isBehindInverter: false);

    private static DeviceType Generator(string type, bool isBehindInverter) => new(
        DeviceType.Table(
            type,
            Key.Series(Profile, Units.EnergyASlot, Allowed.NotNegative, "What it can give"),
            Key.Flag("curtail", "Whether it can be turned down, at no cost. If not, all of it is fed in or used", usual: true),
            Forecast),
        (device, setting) => new Generator(setting.Name, Energy(device, setting.Horizon, Rhythm.Sun, sign: -1))
        {
            Curtails = device.Flag("curtail"),
            IsBehindInverter = isBehindInverter,
        });

    private static double[] Energy(Section device, Horizon horizon, Rhythm rhythm, int sign)
    {
        var isSupplied = horizon.Sources?.Forecasts is not null && device.Has(Forecast.Name);
        var energy = isSupplied ? device.Series(Forecast.Name, horizon) : device.Measured(Profile, horizon, rhythm);
        if (horizon is { Sources.PastMeters: { } meters, IsKnown: true })
        {
            meters.Add(sign, isSupplied ? PastError : Past, usual: isSupplied ? horizon.Always(0) : energy);
        }

        return energy;

        double[]? Past(DeliveryDay day) => device.Past(Profile, horizon, day);

        double[]? PastError(DeliveryDay day) => Past(day) is { } real && device.Past(Forecast.Name, horizon, day) is { } expected
            ? [.. real.Zip(expected, (came, forecast) => came - forecast)]
            : null;
    }
}
