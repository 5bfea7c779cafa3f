namespace ClockExchange;

/// <summary>How the operator's shortfall is shared.</summary>
/// <param name="PerUnit">For each product, the fee on a unit traded by a member that pays by volume.</param>
/// <param name="OfMembers">What each member pays.</param>
internal sealed record Fees(double[] PerUnit, double[] OfMembers)
{
    /// <summary>The paper's fee: those who trade a product share its deficit by volume.</summary>
    public static Fees ByProduct(Trade trade, ImmutableArray<Lot> lots)
    {
        double[] perUnit =
            [.. trade.Deficits.Select((deficit, j) => deficit > 0 ? deficit / (trade.Bought[j] + trade.Sold(j)) : 0)];
        return new(perUnit, [.. lots.Select(lot => Weigh(lot, perUnit))]);
    }

    /// <summary>
    /// A fee that takes from no member with a plan alone more than it provably gains. The others pay by volume.
    /// </summary>
    public static Fees WithinGains(double total, ImmutableArray<double> prices, ImmutableArray<Lot> lots)
    {
        double?[] gains = [.. lots.Select(lot => Gain(lot, prices))];
        double[] ones = [.. prices.Select(_ => 1.0)];
        double[] volumes = [.. lots.Select(lot => Weigh(lot, ones))];
        var others = Enumerable.Range(0, lots.Length).Where(i => gains[i] is null).ToList();
        if (others.Count == 0)
        {
            var gained = gains.Sum() ?? 0;
            return new(
                new double[prices.Length],
                [.. gains.Select(gain => gained > 0 ? total * (gain ?? 0) / gained : total / lots.Length)]);
        }

        var rate = volumes.Sum() is > 0 and var volume ? total / volume : 0;
        double[] fees = [.. gains.Select((gain, i) => Math.Min(gain ?? 0, rate * volumes[i]))];
        var (rest, theirs) = (Math.Max(0, total - fees.Sum()), others.Sum(i => volumes[i]));
        others.ForEach(i => fees[i] = theirs > 0 ? rest * volumes[i] / theirs : rest / others.Count);
        return new([.. prices.Select(_ => theirs > 0 ? rest / theirs : 0)], fees);
    }

    private static double? Gain(Lot lot, ImmutableArray<double> prices) =>
        lot.Worth is { } worth ? Math.Max(0, worth - Vectors.Dot(prices.AsSpan(), lot.Package.AsSpan()) + lot.Credit) : null;

    private static double Weigh(Lot lot, double[] perUnit)
    {
        var sum = 0.0;
        for (var j = 0; j < perUnit.Length; j++)
        {
            sum += perUnit[j] * Math.Abs(lot.Package[j]);
        }

        return sum;
    }
}
