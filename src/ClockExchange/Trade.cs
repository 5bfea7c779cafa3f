using static System.Runtime.InteropServices.ImmutableCollectionsMarshal;

namespace ClockExchange;

/// <summary>The totals of an allocation, product by product.</summary>
internal sealed class Trade
{
    public Trade(Market market, ImmutableArray<double> prices, IEnumerable<double[]> packages)
    {
        Bought = new double[prices.Length];
        Remainder = new double[prices.Length];
        foreach (var package in packages)
        {
            for (var j = 0; j < prices.Length; j++)
            {
                Bought[j] += Math.Max(0, package[j]);
                Remainder[j] += package[j];
            }
        }

        Deficits = [.. Remainder.Select((volume, j) =>
            Math.Abs((market.Products[j].PriceRange.GridPrice(volume) - prices[j]) * volume))];
        Deficit = Deficits.Sum();
    }

    public double[] Bought { get; }

    /// <summary>What the operator buys from the grid, or sells if negative.</summary>
    public double[] Remainder { get; }

    /// <summary>What the operator loses on the remainder, against its worth at the clearing price.</summary>
    public double[] Deficits { get; }

    public double Deficit { get; }

    public static Trade Of(Market market, Allocation allocation) =>
        new(market, allocation.Closing.Prices, allocation.Allotments.Select(allotment => AsArray(allotment.Package)!));

    public double Sold(int product) => Bought[product] - Remainder[product];

    /// <summary>The share of every purchase that comes from the grid.</summary>
    public double ImportedShare(int product) => Remainder[product] > 0 ? Remainder[product] / Bought[product] : 0;
}
