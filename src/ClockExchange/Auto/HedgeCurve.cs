namespace ClockExchange.Auto;

/// <summary>
/// The operator's <see cref="Hedge"/> as the match sees it. Its limits state its whole demand curve, so nothing need be learned
/// from its answers, and it can be awarded any volumes within them.
/// </summary>
internal static class HedgeCurve
{
    public static bool IsOf(Member member) => member.Name == Hedge.MemberName;

    public static Menu Menu(Market market, Member hedge)
    {
        var atZero = new double[market.Products.Length];
        var falls = new double[market.Plain.Products.Length];
        for (var j = 0; j < falls.Length; j++)
        {
            var range = market.Products[j].PriceRange;
            falls[j] = range.Width > 0 ? hedge.Limits.Range(j) / range.Width : 0;
            atZero[j] = hedge.Limits.Most[j] + (falls[j] * range.Low);
        }

        return new([atZero], [0], Mixes: true) { Falls = falls };
    }

    /// <summary>Its best award: it takes up what the others leave, as far as its limits reach.</summary>
    /// <param name="market">The market.</param>
    /// <param name="hedge">The hedge.</param>
    /// <param name="prices">The clearing prices.</param>
    /// <param name="remainder">The sum of the others' awards.</param>
    public static Allotment Allot(Market market, Member hedge, ImmutableArray<double> prices, double[] remainder)
    {
        var menu = Menu(market, hedge);
        var preferred = menu.Mix([1], prices.AsSpan());
        var package = new double[remainder.Length];
        var regret = 0.0;
        foreach (var (j, fall) in menu.Falls.Index())
        {
            package[j] = Math.Clamp(-remainder[j], hedge.Limits.Least[j], hedge.Limits.Most[j]);
            var miss = package[j] - preferred[j];
            regret += fall > 0 ? miss * miss / (2 * fall) : 0;
        }

        return new([.. package], Shares: []) { Regret = regret };
    }
}
