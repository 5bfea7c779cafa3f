using ClockExchange.Scenarios.Documents;
using ClockExchange.Scenarios.Homes;
using ClockExchange.Scenarios.Keys;
using ClockExchange.Scenarios.Networks;
using ClockExchange.Series;

namespace ClockExchange.Scenarios.Format;

/// <summary>The keys at the top of a scenario. Every other table is reached from <see cref="Top"/>.</summary>
internal static class ScenarioKeys
{
    public const int Version = 1;

    public static KeyTable Products { get; } = new(
        "products",
        Key.Table(ProductLayout.Flexibility, TariffSeries.BandKeys, "The band of flexibility, whose prices are per kW", "not traded"),
        Key.Table(ProductLayout.Green, TariffSeries.BandKeys, "The band of energy with the Green label", "not traded"),
        Key.Table(ProductLayout.Local, TariffSeries.BandKeys, "The band of energy with the Local label", "not traded"));

    public static KeyTable Top { get; } = new(
        "scenario",
        Key.Number("format", Units.None, new(Version, Version, Whole: true), "The version of this format"),
        Key.Text("name", "The title of results", "the file's path"),
        Key.Text("start", "The local day that the market covers, as YYYY-MM-DD", "`slots` is given"),
        Key.Text("timeZone", "The IANA time zone of that day, such as `Europe/Vienna`", "`slots` is given"),
        Key.Text("slot", "The length of a slot, such as `15min` or `1h`", "`60min`"),
        Key.Number("slots", Units.Slots, Allowed.Counting(InputLimits.Slots), "The number of slots of a market with no date",
            "`start` is given"),
        Key.Text("currency", "The three-letter code of the currency of all prices", "none"),
        Key.Table("grid", TariffSeries.BandKeys, "The band of energy, and the tariff of each household that has none of its own"),
        Key.Series(
            "localFee", Units.Price, Allowed.NotNegative, "The network's charge on what is bought from other members", or: 0),
        Key.Table("products", Products, "The product kinds besides energy", "energy only"),
        Key.Table("network", NetworkKeys.Network, "The limits of the network that the members are on", "none"),
        new("members", Shape.Items, "Who takes part")
        {
            Tables = [HouseholdReader.Keys, .. ProsumerTypes.All.Select(type => type.Keys)],
        },
        Key.Text("$schema", "Where an editor finds the JSON Schema", "none"));
}
