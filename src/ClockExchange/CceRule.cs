namespace ClockExchange;

/// <summary>The combinatorial clock exchange: after round t, prices move by B / t^0.6 times the excess demand.</summary>
public sealed class CceRule : IPriceRule
{
    /// <summary>The paper's exponent.</summary>
    private const double Decay = 0.6;

    /// <summary>With this factor the default step is close to both of the values that the paper's authors tuned.</summary>
    private const double StepFactor = 4;

    /// <summary>Dividing by a smaller sum of volume ranges could overflow.</summary>
    private const double LeastRange = 1e-100;

    /// <summary>The base step B, above 0. By default it is 4 × the mean price band / the mean volume range.</summary>
    public double? Step
    {
        get;
        init => field = value is null or (> 0 and < double.PositiveInfinity)
            ? value
            : throw new ArgumentOutOfRangeException(nameof(Step), value, "The step must be finite and above 0.");
    }

    /// <summary>The first price of every product. By default each starts in the middle of its band.</summary>
    public double? StartPrice { get; init; }

    /// <inheritdoc/>
    public ImmutableArray<double> FirstPrices(Market market) =>
        [.. market.Products.Select(product => StartPrice ?? product.PriceRange.Middle)];

    /// <inheritdoc/>
    public ImmutableArray<double> NextPrices(Market market, Round round, CancellationToken cancellation) =>
        Move(round, BaseStep(market) / Math.Pow(round.Number, Decay));

    internal static ImmutableArray<double> Move(Round round, double step) =>
        [.. round.Prices.Select((price, j) => price + (step * round.ExcessDemand[j]))];

    internal double BaseStep(Market market)
    {
        // Where no volume can vary, no price changes an answer, and any step will do.
        var range = market.VolumeRange.Sum();
        return Step ?? (StepFactor * market.Products.Sum(product => product.PriceRange.Width) / (range > LeastRange ? range : 1));
    }
}
