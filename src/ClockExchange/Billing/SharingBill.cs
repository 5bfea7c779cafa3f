namespace ClockExchange.Billing;

/// <summary>A member's <see cref="SharingCharges"/> for a billing period, with the guarantee, in whole cents.</summary>
/// <param name="Name">The member's name.</param>
/// <param name="Exact">The amounts before rounding, and the kWh.</param>
internal sealed record SharingBill(string Name, SharingCharges Exact)
{
    /// <summary>Less than this is the noise of floating point, and no breach of the guarantee.</summary>
    private const double Noise = 1e-6;

    public decimal Purchases { get; private init; }

    public decimal Sales { get; private init; }

    public decimal Awards { get; private init; }

    public decimal Guarantee { get; private init; }

    public decimal LocalFee { get; private init; }

    public decimal OtherKinds { get; private init; }

    public decimal AtTariff { get; private init; }

    /// <summary>What the supplier will bill. Nobody here collects it, so it takes up the rounding of the other lines.</summary>
    public decimal Supplier
    {
        get
        {
            var rounded = Cents.Round(Exact.Supplier);
            return Exact.Saving < -Noise ? rounded : Math.Min(rounded, AtTariff - (Due - OtherKinds));
        }
    }

    /// <summary>What it owes the community. Less local fees and other kinds, that adds up to 0 over the members.</summary>
    public decimal Due => Purchases + Sales + Awards + Guarantee + LocalFee + OtherKinds;

    public decimal Total => Due + Supplier;

    /// <summary>How much less its energy costs than at its tariff.</summary>
    public decimal Saving => AtTariff - (Total - OtherKinds);

    /// <summary>One bill for each member, in the given order, which has no effect on any amount.</summary>
    /// <param name="members">Each member's charges, summed over the days of the period.</param>
    public static SharingBill[] For(IReadOnlyList<(string Name, SharingCharges Charges)> members)
    {
        int[] byName = [.. Enumerable.Range(0, members.Count).OrderBy(i => members[i].Name, StringComparer.Ordinal)];
        var charges = Billing.Guarantee.Apply(Array.ConvertAll(byName, i => members[i].Charges));
        var toMembers = Cents.Apportion(0.00m, Array.ConvertAll(charges, each => each.ToMembers));
        var lines = Cents.ApportionTable(
            toMembers, Array.ConvertAll(charges, each => (double[])[each.Purchases, each.Sales, each.Awards, each.Guarantee]));
        var localFees = Cents.Apportion(Array.ConvertAll(charges, each => each.LocalFee));
        var otherKinds = Cents.Apportion(Array.ConvertAll(charges, each => each.OtherKinds));
        var bills = new SharingBill[members.Count];
        foreach (var (k, i) in byName.Index())
        {
            bills[i] = new(members[i].Name, charges[k])
            {
                Purchases = lines[k][0],
                Sales = lines[k][1],
                Awards = lines[k][2],
                Guarantee = lines[k][3],
                LocalFee = localFees[k],
                OtherKinds = otherKinds[k],
                AtTariff = Cents.Round(charges[k].AtTariff),
            };
        }

        return bills;
    }
}
