using static ClockExchange.Auto.Knobs;

namespace ClockExchange.Auto;

/// <summary>How far each price may move in one round. It widens while a price keeps running one way, and narrows when it turns.</summary>
internal sealed class TrustRegion(Market market, double radius)
{
    private readonly double[] radii = [.. market.Products.Select(_ => radius)];
    private readonly double[] lastMoves = new double[market.Products.Length];

    public double Radius(int product) => radii[product];

    public PriceBand[] Around(ImmutableArray<double> prices) => [.. market.Products.Select((product, j) =>
    {
        var (range, reach) = (product.PriceRange, radii[j] * product.PriceRange.Width);
        return new PriceBand(range.Clamp(prices[j] - reach), range.Clamp(prices[j] + reach));
    })];

    public void Adapt(ImmutableArray<double> from, ImmutableArray<double> to, double least)
    {
        foreach (var (j, product) in market.Products.Index())
        {
            var move = (product.PriceRange.Share(to[j]) - product.PriceRange.Share(from[j])) / radii[j];
            var factor = move * lastMoves[j] > K("full", 0.8) ? K("grow", 1.6) : move * lastMoves[j] < -K("turn", 0.01) ? K("shrink", 0.6) : K("rest", 0.85);
            (radii[j], lastMoves[j]) = (Math.Clamp(factor * radii[j], Math.Max(1e-6, least), 1), move);
        }
    }
}
