namespace ClockExchange.Auto;

/// <summary>
/// Homes shift energy between slots, so their prices are level for hours, which a few answers cannot show. The search for prices
/// therefore imagines parties that shift a volume between two neighbouring slots for free. They are never awarded.
/// </summary>
internal static class Smoothing
{
    /// <param name="market">The market.</param>
    /// <param name="share">The volume that can be shifted, as a share of the mean volume range of a kind's products.</param>
    public static IEnumerable<Menu> Menus(Market market, double share)
    {
        var products = market.Plain.Products;
        foreach (var kind in Enumerable.Range(0, products.Length).GroupBy(j => products[j].Kind))
        {
            var volume = share * kind.Average(j => market.VolumeRange[j]);
            int[] bySlot = [.. kind.OrderBy(j => products[j].Slot)];
            for (var next = 1; next < bySlot.Length && volume > 0; next++)
            {
                var earlier = new double[market.Products.Length];
                var later = new double[market.Products.Length];
                earlier[bySlot[next - 1]] = later[bySlot[next]] = volume;
                earlier[bySlot[next]] = later[bySlot[next - 1]] = -volume;
                yield return new([earlier, later], [0, 0], Mixes: true);
            }
        }
    }
}
