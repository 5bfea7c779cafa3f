using System.Collections.Immutable;
using ClockExchange;

namespace OwnMarket;

/// <summary>Halves each product's range of prices every round. That works where no member links two products.</summary>
internal sealed class BisectionRule : IPriceRule
{
    private PriceBand[] ranges = [];

    public ImmutableArray<double> FirstPrices(Market market)
    {
        ranges = [.. market.Products.Select(product => product.PriceRange)];
        return Middles();
    }

    public ImmutableArray<double> NextPrices(Market market, Round round, CancellationToken cancellation)
    {
        for (var j = 0; j < ranges.Length; j++)
        {
            var price = round.Prices[j];
            ranges[j] = round.ExcessDemand[j] > 0 ? new(price, ranges[j].High) : new(ranges[j].Low, price);
        }

        return Middles();
    }

    private ImmutableArray<double> Middles() => [.. ranges.Select(range => (range.Low + range.High) / 2)];
}
