namespace ClockExchange.Billing;

/// <summary>
/// A member's <see cref="Charges"/> in whole cents. Each line, and the payment, is within a cent of its exact amount.
/// </summary>
internal sealed record Bill(
    string Name, decimal Market, decimal ImportCharge, decimal Fee, decimal Credit, decimal LocalFee, decimal Supplier)
{
    /// <summary>What goes to the operator. The payments of all add up to the rounded external cost.</summary>
    public decimal Payment => Market + ImportCharge + Fee - Credit;

    public decimal Total => Payment + LocalFee + Supplier;

    /// <summary>The bills of one auction, in the order of its awards.</summary>
    public static Bill[] For(Outcome outcome) =>
        For([.. outcome.Awards.Select(award => (award.Name, Charges.Of(outcome, award)))], outcome.ExternalCost);

    /// <summary>One bill for each member, in the given order, which has no effect on any amount.</summary>
    /// <param name="members">Each member's charges.</param>
    /// <param name="externalCost">What their payments add up to.</param>
    public static Bill[] For(IReadOnlyList<(string Name, Charges Charges)> members, double externalCost)
    {
        int[] byName = [.. Enumerable.Range(0, members.Count).OrderBy(i => members[i].Name, StringComparer.Ordinal)];
        var charges = Array.ConvertAll(byName, i => members[i].Charges);
        var payments = Cents.Apportion(Cents.Round(externalCost), Array.ConvertAll(charges, each => each.Payment));
        var localFees = Cents.Apportion(Array.ConvertAll(charges, each => each.LocalFee));
        var suppliers = Cents.Apportion(Array.ConvertAll(charges, each => each.Supplier));
        var lines = Cents.ApportionTable(
            payments, Array.ConvertAll(charges, each => (double[])[each.Market, each.ImportCharge, each.Fee, -each.Credit]));
        var bills = new Bill[members.Count];
        foreach (var (k, i) in byName.Index())
        {
            bills[i] = new(members[i].Name, lines[k][0], lines[k][1], lines[k][2], 0 - lines[k][3], localFees[k], suppliers[k]);
        }

        return bills;
    }
}
