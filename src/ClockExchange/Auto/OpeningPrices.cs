namespace ClockExchange.Auto;

/// <summary>The prices of the first round.</summary>
internal static class OpeningPrices
{
    /// <summary>How far off the middle a price starts if all plans go one way. Devices move, so not at the end.</summary>
    private const double MostLean = 0.3;

    /// <exception cref="ArgumentException">The rule's start prices do not fit the market.</exception>
    public static ImmutableArray<double> For(Market market, AutoRule rule)
    {
        if (market.Metering is { } metering)
        {
            return [.. For(metering.Plain, rule), .. new double[metering.Slots]];
        }

        var prices = rule.StartPrices ?? [.. market.Products.Select((_, j) => rule.StartPrice ?? OfPlans(market, j))];
        if (prices.IsDefault || prices.Length != market.Products.Length || prices.Any(double.IsNaN))
        {
            throw new ArgumentException($"The start prices must be a number for each of the {market.Products.Length} products.");
        }

        return market.Project(prices);
    }

    /// <summary>Above the middle of the range where the plans alone buy on balance, and below it where they sell.</summary>
    private static double OfPlans(Market market, int product)
    {
        double[] volumes = [.. market.Members.Select(member => member.Alone?.Package[product] ?? 0)];
        var traded = volumes.Sum(Math.Abs);
        var lean = traded > 0 ? volumes.Sum() / traded : 0;
        return market.Products[product].PriceRange.At(0.5 + (MostLean * lean));
    }
}
