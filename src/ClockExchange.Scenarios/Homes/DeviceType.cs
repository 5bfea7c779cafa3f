using ClockExchange.Prosumers.Homes;
using ClockExchange.Scenarios.Documents;
using ClockExchange.Scenarios.Keys;

namespace ClockExchange.Scenarios.Homes;

/// <summary>A kind of device behind a household's meter.</summary>
/// <param name="Keys">Its keys, under the name of its type.</param>
/// <param name="Read">Builds the device for one day. It returns null after a problem, and on a day when it does not run.</param>
internal sealed record DeviceType(KeyTable Keys, Func<Section, DeviceSetting, HomeDevice?> Read)
{
    public static IReadOnlyList<DeviceType> All { get; } =
    [
        ProfileTypes.Load, ProfileTypes.Solar, ProfileTypes.Wind, StateTypes.Battery, TimedTypes.Ev, StateTypes.HeatPump,
        TimedTypes.Appliance,
    ];

    public static string[] Names { get; } = [.. All.Select(type => type.Keys.Name)];

    public static KeyTable Table(string type, params Key[] keys) =>
        new(type, [Key.Type(type), Key.Text("name", "Its name in schedules and warnings", "its type"), .. keys]);

    /// <summary>A power or an amount that something is divided by.</summary>
    public static Allowed Positive => Allowed.Any with { Least = 0.001 };
}

/// <summary>What a device is built in.</summary>
/// <param name="Name">Its name, which no other device of the household has.</param>
/// <param name="Horizon">The slots.</param>
/// <param name="Carried">The state that it ended the day before in, unless this is the first day.</param>
/// <param name="Note">Takes what the user should know, worded to follow the name.</param>
internal sealed record DeviceSetting(string Name, Horizon Horizon, double? Carried, Action<string> Note)
{
    /// <summary>The kW of the connection that an EV can count on after midnight.</summary>
    public double Headroom { get; init; } = double.PositiveInfinity;
}
