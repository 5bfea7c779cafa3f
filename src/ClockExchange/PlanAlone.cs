using static System.Runtime.InteropServices.ImmutableCollectionsMarshal;

namespace ClockExchange;

/// <summary>What a member would buy from and sell to its own supplier if there were no market, and at which prices.</summary>
public sealed class PlanAlone
{
    /// <summary>Creates a plan from one volume and one pair of prices for each product.</summary>
    /// <exception cref="ArgumentException">The lengths differ.</exception>
    public PlanAlone(ReadOnlySpan<double> package, ReadOnlySpan<PriceBand> tariff)
    {
        if (package.Length != tariff.Length)
        {
            throw new ArgumentException(
                $"The plan has {package.Length} volumes, but its tariff has {tariff.Length} pairs of prices.");
        }

        Package = [.. package];
        Tariff = AsImmutableArray(SharedLists.Share(tariff.ToArray()));
    }

    /// <summary>The volume of each product in the member's best plan alone; buying is positive.</summary>
    public ImmutableArray<double> Package { get; }

    /// <summary>What its supplier pays for each product, and what it charges.</summary>
    public ImmutableArray<PriceBand> Tariff { get; }

    /// <summary>The most money by which another plan alone may be better; 0 if this one is proven best.</summary>
    public double Gap
    {
        get;
        init => field = value is >= 0 and < double.PositiveInfinity
            ? value
            : throw new ArgumentOutOfRangeException(nameof(Gap), value, "The gap must be finite, and 0 or more.");
    }

    /// <summary>Whether the supplier's price can be better than the market's for some product.</summary>
    internal bool CanBeat(ImmutableArray<Product> products) => products.Index().Any(each =>
        Tariff[each.Index].Low > each.Item.PriceRange.Low
        || Tariff[each.Index].High - each.Item.LocalFee < each.Item.PriceRange.High);

    /// <summary>The part of the plan that the operator can always serve at no more than the member's supplier would.</summary>
    /// <remarks>That is mostly the whole plan, which is then not copied. So nobody may write to it.</remarks>
    internal double[] Offer(ImmutableArray<Product> products)
    {
        double Served(double volume, int j) =>
            Replaced(products[j], j, volume) >= products[j].PriceRange.GridPrice(volume) * volume ? volume : 0;
        double[] offer = [.. Package.Select(Served)];
        return Package.AsSpan().SequenceEqual(offer) ? AsArray(Package)! : offer;
    }

    /// <summary>The most that a package can be worth: what the supplier would charge for it, less the local fee.</summary>
    internal double Worth(ImmutableArray<Product> products, ReadOnlySpan<double> package)
    {
        var worth = 0.0;
        for (var j = 0; j < package.Length; j++)
        {
            worth += Replaced(products[j], j, package[j]);
        }

        return worth;
    }

    private double Replaced(Product product, int j, double volume) =>
        volume * (volume > 0 ? Tariff[j].High - product.LocalFee : Tariff[j].Low);
}
