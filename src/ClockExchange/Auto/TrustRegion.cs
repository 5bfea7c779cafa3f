namespace ClockExchange.Auto;

/// <summary>
/// How far each price may move in a round. It widens while a price keeps running one way, and narrows otherwise.
/// </summary>
internal sealed class TrustRegion(Market market, double radius)
{
    private const double Running = 1.6;
    private const double Resting = 0.85;
    private const double Turning = 0.6;

    private readonly double[] radii = [.. market.Products.Select(_ => radius)];
    private readonly double[] lastMoves = new double[market.Products.Length];

    /// <summary>An interior point stops just short of an end, and only there does the grid take a remainder for free.</summary>
    public static ImmutableArray<double> Snap(double[] prices, PriceBand[] box) =>
        [.. prices.Select((price, j) => box[j].Share(price) switch { < 0.02 => box[j].Low, > 0.98 => box[j].High, _ => price })];

    public PriceBand[] Around(ImmutableArray<double> prices) => [.. market.Products.Select((product, j) =>
    {
        var (range, reach) = (product.PriceRange, radii[j] * product.PriceRange.Width);
        return new PriceBand(range.Clamp(prices[j] - reach), range.Clamp(prices[j] + reach));
    })];

    public void Adapt(ImmutableArray<double> from, ImmutableArray<double> to, double leastRadius)
    {
        foreach (var (j, product) in market.Products.Index())
        {
            var move = (product.PriceRange.Share(to[j]) - product.PriceRange.Share(from[j])) / radii[j];
            var factor = (move * lastMoves[j]) switch { > 0.8 => Running, < -0.01 => Turning, _ => Resting };
            (radii[j], lastMoves[j]) = (Math.Clamp(factor * radii[j], leastRadius, 1), move);
        }
    }
}
