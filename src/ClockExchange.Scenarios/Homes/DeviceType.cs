using ClockExchange.Prosumers.Homes;
using ClockExchange.Scenarios.Documents;
using ClockExchange.Scenarios.Keys;

namespace ClockExchange.Scenarios.Homes;

/// <summary>A kind of device behind a household's meter.</summary>
/// <param name="Keys">Its keys, under the name of its type.</param>
/// <param name="Read">Builds the device for a horizon. It returns null after a problem, and where it does not run.</param>
internal sealed record DeviceType(KeyTable Keys, Func<Section, DeviceSetting, HomeDevice?> Read)
{
    public static IReadOnlyList<DeviceType> All { get; } =
    [
        ProfileTypes.Load,
        ProfileTypes.Solar,
        ProfileTypes.Wind,
        BatteryType.Type,
        EvType.Type,
        HeatPumpType.Type,
        WaterTankType.Type,
        ApplianceType.Type,
    ];

    public static string[] Names { get; } = [.. All.Select(type => type.Keys.Name)];

    /// <summary>A power or an amount that something is divided by.</summary>
    public static Allowed Positive => Allowed.Any with { Least = 0.001 };

    /// <summary>Whether it is read after the others, since it needs <see cref="DeviceSetting.Headroom"/>.</summary>
    public bool SharesHeadroom { get; init; }

    public static KeyTable Table(string type, params Key[] keys) =>
        new(type, [Key.Type(type), Key.Text("name", "Its name in schedules and warnings", "its type"), .. keys]);

    public static Key Efficiency(double usual) =>
        Key.Number("efficiency", Units.None, Allowed.Efficiency, "The share kept on charging, and again on discharging", usual);
}
