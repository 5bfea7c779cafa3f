using ClockExchange.Network;
using ClockExchange.Scenarios.Documents;
using ClockExchange.Scenarios.Keys;

namespace ClockExchange.Scenarios.Networks;

/// <summary>The keys of a scenario's network.</summary>
internal static class NetworkKeys
{
    private const string ApparentPower = "kVA";
    private const string PerUnit = "pu";

    private static readonly Allowed Rating = Allowed.NotNegative with { Least = 0.001 };

    public static Key Bus { get; } =
        Key.Text("bus", "The index or name of its bus in the network's `file`", "none");

    public static KeyTable Voltage { get; } = new(
        "voltage",
        Key.Number("least", PerUnit, new(0.5, 1.5), "The lowest voltage of any bus", NetworkTerms.UsualLeastVoltage),
        Key.Number("most", PerUnit, new(0.5, 1.5), "The highest", NetworkTerms.UsualMostVoltage));

    public static KeyTable Group { get; } = new(
        "group",
        Key.Text("name", "A name that no other group has"),
        Key.Number("limit", ApparentPower, Rating, "The most that it takes or feeds in together"),
        new("members", Shape.Texts, "The names of the members behind the limit"));

    public static KeyTable Load { get; } = new(
        "otherLoad",
        Key.Series("profile", Units.EnergyASlot, Allowed.Any, "What it takes; negative where it feeds in"),
        Bus,
        Key.Text("group", "The group whose limit it is behind", "none"));

    public static KeyTable Network { get; } = new(
        "network",
        Key.Text("file", "The feeder, as pandapower's `to_json` writes it", "no model"),
        Key.Table("voltage", Voltage, "The band of voltage; it needs `file`", "0.9 to 1.1"),
        Key.Number("transformer", ApparentPower, Rating, "In place of `file`: the rating that all members share", "none"),
        new("groups", Shape.Items, "Further limits, each on some members") { Tables = [Group], Otherwise = "none" },
        new("loads", Shape.Items, "Load that is no member's") { Tables = [Load], Otherwise = "none" },
        Key.Number("loading", Units.None, new(0.01, 10), "The share of every rating that may be used", or: 1),
        Key.Number("powerFactor", Units.None, new(0.5, 1), "That of all that is taken; what is fed in has 1", or: 1));
}
