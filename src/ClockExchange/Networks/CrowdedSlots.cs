namespace ClockExchange.Networks;

/// <summary>
/// Adapts a fitting round to the slots in which a network's limit has a price. There the grid cannot take whatever is left, so a
/// member must be drawn to its target from both sides, even where the product's price lies at an end of its range.
/// </summary>
internal sealed class CrowdedSlots
{
    /// <summary>How far a price steps either way, as a share of its range. It must span the error of the network's price.</summary>
    private const double Step = 0.1;

    private readonly Metering metering;

    /// <summary>The positions of the products that flow through a meter in those slots.</summary>
    private readonly int[] products;

    public CrowdedSlots(Metering metering, Round closing)
    {
        this.metering = metering;
        bool IsPriced(int slot) => closing.Announcement.Probes!.Any(prices => prices[metering.First + slot] != 0);
        products = [.. metering.Carried.Where(j => IsPriced(metering.Plain.Products[j].Slot))];
    }

    /// <summary>What the members should balance. In these slots that is only how far they miss the best mix, which fills the limit.</summary>
    public double[] Imbalance(double[] remainder, double[] ofMix)
    {
        double[] imbalance = [.. remainder];
        Array.ForEach(products, j => imbalance[j] -= ofMix[j]);
        return imbalance;
    }

    /// <summary>
    /// A member's quote with its network prices. A product's price cannot leave its range, so the network's price moves to put the
    /// middle of the step where the two together were.
    /// </summary>
    /// <param name="quote">Its quote for the products.</param>
    /// <param name="prices">The round's prices.</param>
    /// <param name="own">Its probe prices.</param>
    public Quote Place(Quote quote, ImmutableArray<double> prices, ImmutableArray<double> own)
    {
        var first = metering.First;
        double[] below = [.. quote.Below[..first], .. own[first..]];
        double[] above = [.. quote.Above[..first], .. own[first..]];
        foreach (var j in products)
        {
            var product = metering.Plain.Products[j];
            below[j] = product.PriceRange.Clamp(prices[j] - (Step * product.PriceRange.Width));
            above[j] = product.PriceRange.Clamp(prices[j] + (Step * product.PriceRange.Width));
            var meter = first + product.Slot;
            below[meter] = above[meter] = own[meter] + prices[j] - ((below[j] + above[j]) / 2);
        }

        return new(quote.Target, [.. below], [.. above]);
    }
}
