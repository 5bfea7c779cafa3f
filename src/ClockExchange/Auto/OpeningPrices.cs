namespace ClockExchange.Auto;

/// <summary>The prices of the first round.</summary>
internal static class OpeningPrices
{
    /// <summary>How far off the middle a price starts if all plans go one way. Devices move, so not at the end.</summary>
    private const double MostLean = 0.3;

    /// <exception cref="ArgumentException">The rule's start prices do not fit the market.</exception>
    public static ImmutableArray<double> For(Market market, AutoRule rule, SearchTuning tuning)
    {
        if (market.Metering is { } metering)
        {
            return [.. For(metering.Plain, rule, tuning), .. new double[metering.Slots]];
        }

        // The homes' plans say more about today than yesterday's prices do.
        var isGiven = rule.StartPrices is not null || rule is { PricesBefore: null, StartPrice: not null };
        if (!isGiven && tuning.OpeningSmoothing > 0)
        {
            return BalancePlans(market, tuning);
        }

        var prices = rule.StartPrices
            ?? rule.PricesBefore
            ?? [.. market.Products.Select((_, j) => rule.StartPrice ?? OfPlans(market, j))];
        if (prices.IsDefault || prices.Length != market.Products.Length || prices.Any(double.IsNaN))
        {
            throw new ArgumentException($"The start prices must be a number for each of the {market.Products.Length} products.");
        }

        return market.Project(prices);
    }

    /// <summary>The prices at which the plans alone balance best, if part of them can be shifted in time.</summary>
    private static ImmutableArray<double> BalancePlans(Market market, SearchTuning tuning)
    {
        var sum = new double[market.Products.Length];
        foreach (var plan in market.Members.Select(member => member.Alone).OfType<PlanAlone>())
        {
            Vectors.AddScaled(sum, 1, plan.Package.AsSpan());
        }

        var hedges = market.Members.Where(HedgeCurve.IsOf).Select(hedge => HedgeCurve.Menu(market, hedge));
        Menu[] menus = [new([sum], [0], Mixes: true), .. Smoothing.Menus(market, tuning.OpeningSmoothing), .. hedges];
        PriceBand[] ranges = [.. market.Products.Select(product => product.PriceRange)];
        return TrustRegion.Snap(MixProgram.Solve(menus, ranges, tuning.Accuracy, CancellationToken.None).Prices, ranges);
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
