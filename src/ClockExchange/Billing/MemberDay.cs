namespace ClockExchange.Billing;

/// <summary>What is known of one member after delivery. Every list has one entry a slot, and is about energy only.</summary>
/// <param name="Name">A name that no other member has.</param>
/// <param name="Meter">What was measured, and 0 where nothing was.</param>
/// <param name="ImportPrices">What its supplier charges for a kWh.</param>
/// <param name="ExportPrices">What its supplier pays for a kWh, which may be more than it charges.</param>
internal sealed record MemberDay(string Name, MeterFlows Meter, double[] ImportPrices, double[] ExportPrices)
{
    /// <summary>The kWh that the auction awarded it, of which buying is positive; null if it took no part.</summary>
    public double[]? Award { get; init; }

    /// <summary>The slots that lack a reading. The award is not settled in those.</summary>
    public bool[]? Missing { get; init; }

    /// <summary>A guess at the import that was not measured. There is none for export, since no guess is paid out.</summary>
    public double[]? EstimatedImport { get; init; }

    /// <summary>The shared kWh as the grid operator gives them, which replace the key's. NaN where it gives none.</summary>
    public MeterFlows? Allocated { get; init; }

    public bool IsMissing(int slot) => Missing is not null && Missing[slot];

    /// <summary>
    /// What the supplier charges under <see cref="SettlementRule.Tariff"/>: the net flow that the award does not cover. A
    /// slot with no reading counts as if it matched the award.
    /// </summary>
    public double Difference()
    {
        var cost = 0.0;
        for (var slot = 0; slot < ImportPrices.Length; slot++)
        {
            if (!IsMissing(slot))
            {
                var rest = Meter.Import[slot] - Meter.Export[slot] - (Award?[slot] ?? 0);
                cost += rest * (rest > 0 ? ImportPrices[slot] : ExportPrices[slot]);
            }
        }

        return cost;
    }
}
