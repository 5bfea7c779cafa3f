using ClockExchange.Scenarios.Documents;
using ClockExchange.Scenarios.Keys;

namespace ClockExchange.Scenarios.Format;

/// <summary>An import and an export price for each slot: the band of a product kind, or a household's own tariff.</summary>
/// <param name="Import">The import prices.</param>
/// <param name="Export">The export prices, before any cap.</param>
/// <param name="CapsExport">Whether an export price above the import price is lowered to it.</param>
/// <param name="Bands">Both prices of each slot, or none if something was wrong.</param>
internal sealed record TariffSeries(double[] Import, double[] Export, bool CapsExport, ImmutableArray<PriceBand> Bands)
{
    private static readonly Key Cap = Key.Number(
        "capExport", Units.None, Allowed.ZeroOrOne, "Lower the export price to the import price wherever it is above that");

    public static KeyTable BandKeys { get; } = new(
        "band",
        Key.Series("import", Units.Price, Allowed.Any, "What the operator pays to cover a shortage, and so the highest price"),
        Key.Series("export", Units.Price, Allowed.Any, "What the operator gets for a surplus, and so the lowest price"),
        Cap with { Otherwise = "false" });

    public static KeyTable OwnKeys { get; } = new(
        "tariff",
        Key.Series("import", Units.Price, Allowed.Any, "What its supplier charges") with { Otherwise = "the grid's" },
        Key.Series("export", Units.Price, Allowed.Any, "What its supplier pays") with { Otherwise = "the grid's" },
        Cap with { Otherwise = "the grid's" });

    private static TariffSeries Wrong { get; } = new([], [], CapsExport: false, []);

    /// <param name="keys">The keys, or null if they were wrong.</param>
    /// <param name="horizon">The slots.</param>
    /// <param name="member">The household whose tariff it is, if any.</param>
    /// <param name="grid">What stands in for keys that it leaves out.</param>
    public static TariffSeries Read(Section? keys, Horizon horizon, string? member = null, TariffSeries? grid = null)
    {
        if (keys is null)
        {
            return Wrong;
        }

        var (high, low) = (keys.Series("import", horizon, grid?.Import), keys.Series("export", horizon, grid?.Export));
        var caps = keys.Number("capExport", grid?.CapsExport == true ? 1 : 0) > 0;
        if (keys.Fields.Failed || keys.Fields.IsWrong("import") || keys.Fields.IsWrong("export") || grid == Wrong)
        {
            return Wrong;
        }

        if (Enumerable.Range(0, low.Length).Where(h => low[h] > high[h]).ToList() is [var h, ..] above)
        {
            if (!caps)
            {
                keys.Fields.Reject(
                    "export", Invariant($"must be at most 'import', which is {high[h]:G10} in {horizon.Describe(h)}, ")
                    + Invariant($"but is {low[h]:G10}. To lower it to the import price in such slots, add 'capExport: true'"));
                return Wrong;
            }

            horizon.Sources?.Warnings.Add(
                new(member, $"the export price was capped at the import price in {above.Count} of the slots"));
        }

        return new(high, low, caps, [.. low.Zip(high, (export, import) => new PriceBand(Math.Min(export, import), import))]);
    }
}
