namespace ClockExchange;

/// <summary>
/// The operator's hedge against the error by which all meters together will miss all awards. It is one more bidder, so it works
/// under every price rule. At the price λ between L and H it asks for the volume that the error exceeds with the probability
/// (λ − L) / (H − L), which makes the clearing price the expected price after delivery. Its award is never settled.
/// </summary>
/// <remarks>The error is taken as uniform, so its <see cref="Limits"/> say all that there is to know about it.</remarks>
internal sealed class Hedge(ImmutableArray<Product> products, VolumeLimits limits) : IBidder
{
    /// <summary>Its name in the market, which no member may have.</summary>
    public const string MemberName = "(hedge)";

    /// <summary>With fewer errors than this in a slot, their spread cannot be told.</summary>
    private const int FewestErrors = 2;

    /// <summary>With this many days of errors, days without an auction are no longer needed in their place.</summary>
    private const int EnoughDays = 14;

    /// <summary>In kWh, far below what a meter shows. The order in which meters were added up then reaches no price.</summary>
    private const double Grain = 1.0 / (1 << 14);

    public string Name => MemberName;

    public VolumeLimits Limits => limits;

    public bool AcceptsMixes => true;

    /// <summary>
    /// Learns from past days. Each has one value for each energy slot of the day to trade, or NaN where that is not known.
    /// </summary>
    /// <param name="products">The products to trade. Only energy is hedged.</param>
    /// <param name="errors">For days with an auction: the sum of the members' meters less the sum of their awards.</param>
    /// <param name="meters">For days without one, newest first: the sum of the meters. Its scatter stands in.</param>
    /// <returns>Null if there is too little history, or no error in it.</returns>
    public static Hedge? Learn(ImmutableArray<Product> products, IReadOnlyList<double[]> errors, IReadOnlyList<double[]> meters)
    {
        var index = ProductIndex.Of(products);
        var standIns = meters.Take(Math.Max(0, EnoughDays - errors.Count)).ToList();
        var least = new double[products.Length];
        var most = new double[products.Length];
        for (var slot = 0; slot < index.Slots; slot++)
        {
            var (centre, deviation) = Estimate(Known(errors, slot), Known(standIns, slot), Known(meters, slot));

            // A uniform error reaches √3 standard deviations either way.
            least[index.Energy(slot)] = Coarse(centre - (Math.Sqrt(3) * deviation));
            most[index.Energy(slot)] = Coarse(centre + (Math.Sqrt(3) * deviation));
        }

        return least.Concat(most).Any(volume => volume != 0) ? new(products, new(least, most)) : null;
    }

    public void Answer(ReadOnlySpan<double> prices, Span<double> package)
    {
        for (var j = 0; j < package.Length; j++)
        {
            var shortageChance = Math.Clamp(products[j].PriceRange.Share(prices[j]), 0, 1);
            package[j] = limits.Most[j] - (shortageChance * limits.Range(j));
        }
    }

    private static double Coarse(double volume) => (Math.Round(volume / Grain) * Grain) + 0.0;

    private static double[] Known(IEnumerable<double[]> days, int slot) =>
        [.. days.Select(day => day[slot]).Where(double.IsFinite)];

    private static (double Centre, double Deviation) Estimate(double[] errors, double[] standIns, double[] meters)
    {
        double[] sample = meters.Length < FewestErrors ? errors : [.. errors, .. Scatter(standIns, meters)];
        if (sample.Length < FewestErrors)
        {
            return (0, 0);
        }

        var mean = sample.Average();
        var variance = sample.Sum(error => (error - mean) * (error - mean)) / (sample.Length - 1);

        // A mean that chance could have given is drawn to 0. One that stands out, as of a member who never bids, is kept.
        var chance = variance / sample.Length;
        var centre = mean * mean > chance ? mean - (chance / mean) : 0;
        return (centre, Math.Sqrt(variance));
    }

    /// <summary>By how much the mean of the other days would have missed each of these.</summary>
    private static IEnumerable<double> Scatter(double[] standIns, double[] meters)
    {
        var sum = meters.Sum();
        return standIns.Select(meter => meter - ((sum - meter) / (meters.Length - 1)));
    }
}
