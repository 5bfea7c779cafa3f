using ClockExchange.Scenarios.Documents;
using ClockExchange.Scenarios.Keys;

namespace ClockExchange.Scenarios.Format;

/// <summary>The keys at the top of a scenario. Every other table is reached from <see cref="Top"/>.</summary>
internal static class ScenarioKeys
{
    public const int Version = 1;

    public static KeyTable Band { get; } = new(
        "band",
        Key.Series("import", Units.Price, Allowed.Any, "What the operator pays to cover a shortage, and so the highest price"),
        Key.Series("export", Units.Price, Allowed.Any, "What the operator gets for a surplus, and so the lowest price"));

    public static KeyTable Products { get; } = new(
        "products",
        Key.Table(ProductLayout.Flexibility, Band, "The band of flexibility, whose prices are per kW", "not traded"),
        Key.Table(ProductLayout.Green, Band, "The band of energy with the Green label", "not traded"),
        Key.Table(ProductLayout.Local, Band, "The band of energy with the Local label", "not traded"));

    public static KeyTable Top { get; } = new(
        "scenario",
        Key.Number("format", Units.None, new(Version, Version, Whole: true), "The version of this format"),
        Key.Text("name", "The title of results", "the file's path"),
        Key.Text("start", "The local day that the market covers, as YYYY-MM-DD", "`slots` is given"),
        Key.Text("timeZone", "The IANA time zone of that day, such as `Europe/Vienna`", "`slots` is given"),
        Key.Text("slot", "The length of a slot, such as `15min` or `1h`", "`60min`"),
        Key.Number("slots", Units.Slots, Allowed.Counting(InputLimits.Slots), "The number of slots of a market with no date")
            with { Otherwise = "`start` is given" },
        Key.Text("currency", "The three-letter code of the currency of all prices", "none"),
        Key.Table("grid", Band, "The band of energy"),
        Key.Table("products", Products, "The product kinds besides energy", "energy only"),
        new("members", Shape.Items, "Who takes part") { Tables = [.. ProsumerTypes.All.Select(type => type.Keys)] },
        Key.Text("$schema", "Where an editor finds the JSON Schema", "none"));
}
