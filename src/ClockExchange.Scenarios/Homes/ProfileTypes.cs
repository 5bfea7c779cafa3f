using ClockExchange.Prosumers.Homes;
using ClockExchange.Scenarios.Documents;
using ClockExchange.Scenarios.Keys;

namespace ClockExchange.Scenarios.Homes;

/// <summary>The devices that are one series.</summary>
internal static class ProfileTypes
{
    public static DeviceType Load { get; } = new(
        DeviceType.Table("load", Key.Series("profile", Units.EnergyASlot, Allowed.NotNegative, "What it takes; always served")),
        (device, setting) => new Load(setting.Name, device.Series("profile", setting.Horizon)));

    public static DeviceType Solar { get; } = Generator("solar");

    public static DeviceType Wind { get; } = Generator("wind");

    private static DeviceType Generator(string type) => new(
        DeviceType.Table(
            type, Key.Series("profile", Units.EnergyASlot, Allowed.NotNegative, "What it can give; curtailing costs nothing")),
        (device, setting) => new Generator(setting.Name, device.Series("profile", setting.Horizon)));
}
