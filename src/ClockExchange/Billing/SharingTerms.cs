namespace ClockExchange.Billing;

/// <summary>What holds for all members on one day. Every list has one entry a slot.</summary>
/// <param name="Rule">Firm or posted.</param>
/// <param name="LocalFees">The network's charge on each kWh bought from another member.</param>
internal sealed record SharingTerms(SettlementRule Rule, double[] LocalFees)
{
    /// <summary>The auction's prices of energy; null on a day without a settled auction.</summary>
    public double[]? ClearingPrices { get; init; }

    /// <summary>What a shared kWh costs under <see cref="SettlementRule.Posted"/>, in place of the clearing prices.</summary>
    public double[]? FixedPrices { get; init; }

    public int Slots => LocalFees.Length;
}
