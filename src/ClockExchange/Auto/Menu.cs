namespace ClockExchange.Auto;

/// <summary>The packages that one member, or one cohort together, can be given.</summary>
/// <param name="Packages">The choices.</param>
/// <param name="Values">What each is taken to be worth.</param>
/// <param name="Mixes">Whether any weighted mean of them will do too.</param>
internal sealed record Menu(double[][] Packages, double[] Values, bool Mixes)
{
    public Menu Only(int choice) => new([Packages[choice]], [Values[choice]], Mixes);

    public double[] WeightsOfOnly(int choice) => [.. Values.Select((_, k) => k == choice ? 1.0 : 0)];

    public double[] Mix(double[] weights)
    {
        var mix = new double[Packages[0].Length];
        for (var k = 0; k < weights.Length; k++)
        {
            Vectors.AddScaled(mix, weights[k], Packages[k]);
        }

        return mix;
    }

    public double Utility(int choice, ReadOnlySpan<double> prices) => Values[choice] - Vectors.Dot(prices, Packages[choice]);
}

/// <summary>A choice from every menu.</summary>
/// <param name="Weights">For each menu, the weight of each of its packages.</param>
/// <param name="Prices">The duals of the balance constraints.</param>
/// <param name="Welfare">The packages' values, less the cost of the remainder at the ends of the price ranges.</param>
internal sealed record Selection(double[][] Weights, double[] Prices, double Welfare);
