using ClockExchange.Prosumers.Homes;
using ClockExchange.Scenarios.Documents;
using ClockExchange.Scenarios.Keys;

namespace ClockExchange.Scenarios.Format;

/// <summary>An import and an export price for each slot: the band of a product kind, or a household's own tariff.</summary>
/// <param name="Import">The import prices.</param>
/// <param name="Export">The export prices, before any cap.</param>
/// <param name="CapsExport">Whether an export price above the import price is lowered to it.</param>
/// <param name="Prices">Both prices of each slot, or none if something was wrong.</param>
internal sealed record TariffSeries(double[] Import, double[] Export, bool CapsExport, ImmutableArray<SupplierPrices> Prices)
{
    private static readonly Key Cap =
        Key.Flag("capExport", "Lower the export price to the import price wherever it is above that", usual: false);

    public static KeyTable BandKeys { get; } = new(
        "band",
        Key.Series("import", Units.Price, Allowed.Any, "What the operator pays to cover a shortage, and so the highest price"),
        Key.Series("export", Units.Price, Allowed.Any, "What the operator gets for a surplus, and so the lowest price"),
        Cap);

    public static KeyTable OwnKeys { get; } = new(
        "tariff",
        Key.Series("import", Units.Price, Allowed.Any, "What its supplier charges") with { Otherwise = "the grid's" },
        Key.Series("export", Units.Price, Allowed.Any, "What its supplier pays") with { Otherwise = "the grid's" },
        Cap with { Otherwise = "the grid's" },
        Key.Number("standingCharge", Units.Money, Allowed.NotNegative, "What its supplier charges for each day", or: 0));

    /// <summary>Stands in where the prices are wrong, or there are no slots to read them for.</summary>
    public static TariffSeries Unknown { get; } = new([], [], CapsExport: false, []);

    /// <summary>The band of a product kind in a slot.</summary>
    public PriceBand Band(int slot) => new(Prices[slot].Export, Prices[slot].Import);

    /// <param name="keys">The keys, or null if they were wrong.</param>
    /// <param name="horizon">The slots.</param>
    /// <param name="member">The household whose tariff it is, if any.</param>
    /// <param name="grid">What stands in for keys that it leaves out.</param>
    public static TariffSeries Read(Section? keys, Horizon horizon, string? member = null, TariffSeries? grid = null)
    {
        if (keys is null)
        {
            return Unknown;
        }

        var imports = keys.Series("import", horizon, grid?.Import);
        var exports = keys.Series("export", horizon, grid?.Export);
        var caps = keys.Has(Cap.Name) ? keys.Flag(Cap.Name) : grid is { CapsExport: true };
        if (keys.Fields.Failed || grid == Unknown)
        {
            return Unknown;
        }

        // A band cannot be upside down, but a supplier's prices can.
        var above = Enumerable.Range(0, exports.Length).Where(h => exports[h] > imports[h]).ToList();
        if (above is [var slot, ..] && !caps && member is null)
        {
            keys.Fields.Reject(
                "export", Invariant($"must be at most 'import', which is {imports[slot]:G10} in {horizon.Describe(slot)}, ")
                + Invariant($"but is {exports[slot]:G10}. To lower it to the import price in such slots, add 'capExport: true'"));
            return Unknown;
        }

        if (above.Count > 0 && caps)
        {
            horizon.Sources?.Warnings.Add(
                new(member, $"the export price was capped at the import price in {above.Count} of the slots"));
        }

        var prices = exports.Zip(imports, (export, import) => new SupplierPrices(caps ? Math.Min(export, import) : export, import));
        return new(imports, exports, caps, [.. prices]);
    }
}
