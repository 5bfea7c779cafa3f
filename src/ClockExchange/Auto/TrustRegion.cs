namespace ClockExchange.Auto;

/// <summary>What a trust radius is multiplied by while its price runs one way, after it turns, and otherwise.</summary>
internal readonly record struct RadiusFactors(double Running, double Resting, double Turning);

/// <summary>
/// How far each price may move in a round. It widens while a price keeps running one way, and narrows otherwise.
/// </summary>
/// <param name="ranges">Where each price may lie at all.</param>
/// <param name="radius">The first radius, as a share of the range.</param>
/// <param name="factors">How it changes.</param>
internal sealed class TrustRegion(PriceBand[] ranges, double radius, RadiusFactors factors)
{
    // The product of a price's last two moves, each as a share of its radius, above which it runs and below which it turns.
    private const double RunsAbove = 0.8;
    private const double TurnsBelow = -0.01;

    /// <summary>The share of the box within which a price counts as being at its end.</summary>
    private const double NearEnd = 0.02;

    private readonly double[] radii = Array.ConvertAll(ranges, _ => radius);
    private readonly double[] lastMoves = new double[ranges.Length];

    /// <summary>An interior point stops just short of an end, and only there does the grid take a remainder for free.</summary>
    public static ImmutableArray<double> Snap(double[] prices, PriceBand[] box) => [.. prices.Select((price, j) =>
        box[j].Share(price) switch { < NearEnd => box[j].Low, > 1 - NearEnd => box[j].High, _ => price })];

    public PriceBand[] Around(ImmutableArray<double> prices) => [.. ranges.Select((range, j) =>
    {
        var reach = radii[j] * range.Width;
        return new PriceBand(range.Clamp(prices[j] - reach), range.Clamp(prices[j] + reach));
    })];

    public void Adapt(ImmutableArray<double> from, ImmutableArray<double> to, double leastRadius)
    {
        foreach (var (j, range) in ranges.Index())
        {
            var move = (range.Share(to[j]) - range.Share(from[j])) / radii[j];
            var factor = (move * lastMoves[j]) switch
            {
                > RunsAbove => factors.Running,
                < TurnsBelow => factors.Turning,
                _ => factors.Resting,
            };
            radii[j] = Math.Clamp(factor * radii[j], leastRadius, 1);
            lastMoves[j] = move;
        }
    }
}
