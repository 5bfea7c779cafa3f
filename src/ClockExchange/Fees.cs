namespace ClockExchange;

/// <summary>How the operator's shortfall is shared.</summary>
/// <param name="PerUnit">For each product, the fee on a unit traded by a member that pays by volume.</param>
/// <param name="OfMembers">What each member pays.</param>
internal sealed record Fees(double[] PerUnit, double[] OfMembers)
{
    /// <summary>The paper's fee: those who trade a product share its deficit by volume.</summary>
    public static Fees ByProduct(Trade trade, ImmutableArray<Allotment> allotments)
    {
        double[] perUnit =
            [.. trade.Deficits.Select((deficit, j) => deficit > 0 ? deficit / (trade.Bought[j] + trade.Sold(j)) : 0)];
        return new(perUnit, [.. allotments.Select(allotment => Weigh(allotment, perUnit))]);
    }

    /// <summary>
    /// A fee that takes from no member with a plan alone more than it provably gains. The others pay by volume.
    /// </summary>
    public static Fees WithinGains(double total, Allocation allocation)
    {
        var allotments = allocation.Allotments;
        var products = allocation.Closing.Prices.Length;
        double[] gains = [.. allotments.Select((allotment, i) => ProvenGain(allotment, allocation.Closing.Announcement.For(i)))];
        var unprotected = Enumerable.Range(0, allotments.Length).Where(i => allotments[i].Worth is null).ToList();
        if (unprotected.Count == 0)
        {
            var gained = gains.Sum();
            var byGain = gains.Select(gain => gained > 0 ? total * gain / gained : total / gains.Length);
            return new(new double[products], [.. byGain]);
        }

        double[] ones = [.. Enumerable.Repeat(1.0, products)];
        double[] volumes = [.. allotments.Select(allotment => Weigh(allotment, ones))];
        var traded = volumes.Sum();
        var rate = traded > 0 ? total / traded : 0;
        double[] fees = [.. gains.Select((gain, i) => Math.Min(gain, rate * volumes[i]))];
        var rest = Math.Max(0, total - fees.Sum());
        var theirs = unprotected.Sum(i => volumes[i]);
        foreach (var i in unprotected)
        {
            fees[i] = theirs > 0 ? rest * volumes[i] / theirs : rest / unprotected.Count;
        }

        return new([.. Enumerable.Repeat(theirs > 0 ? rest / theirs : 0, products)], fees);
    }

    /// <summary>Without a plan alone, no gain is proven.</summary>
    private static double ProvenGain(Allotment allotment, ImmutableArray<double> prices) => allotment.Worth is { } worth
        ? Math.Max(0, worth - Vectors.Dot(prices.AsSpan(), allotment.Package.AsSpan()) + allotment.Credit)
        : 0;

    private static double Weigh(Allotment allotment, double[] perUnit)
    {
        var sum = 0.0;
        for (var j = 0; j < perUnit.Length; j++)
        {
            sum += perUnit[j] * Math.Abs(allotment.Package[j]);
        }

        return sum;
    }
}
