namespace ClockExchange.Billing;

/// <summary>Prices the awards of kinds that no meter measures, such as flexibility, under firm and posted.</summary>
internal static class UnmeteredAwards
{
    /// <summary>
    /// What each member pays. What members trade with each other costs the clearing price. The long side trades the rest with the
    /// grid at the grid's price, pro rata, so the payments add up to what the operator pays there.
    /// </summary>
    /// <param name="products">All products of the auction.</param>
    /// <param name="prices">Their clearing prices.</param>
    /// <param name="packages">The whole awards that count.</param>
    public static double[] Payments(
        ImmutableArray<Product> products, IReadOnlyList<double> prices, IReadOnlyList<IReadOnlyList<double>> packages)
    {
        var payments = new double[packages.Count];
        foreach (var (j, product) in products.Index().Where(each => each.Item.Kind != ProductIndex.EnergyKind))
        {
            var bought = packages.Sum(package => Math.Max(0, package[j]));
            var sold = packages.Sum(package => Math.Max(0, -package[j]));
            var matched = Math.Min(bought, sold);
            foreach (var (i, package) in packages.Index().Where(each => each.Item[j] != 0))
            {
                var local = matched / (package[j] > 0 ? bought : sold);
                payments[i] += package[j] * ((local * prices[j]) + ((1 - local) * product.Band.GridPrice(package[j])));
            }
        }

        return payments;
    }
}
