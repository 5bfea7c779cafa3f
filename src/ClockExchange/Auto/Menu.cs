namespace ClockExchange.Auto;

/// <summary>The packages that one member, or one cohort together, can be given.</summary>
/// <param name="Packages">The choices.</param>
/// <param name="Values">What each is taken to be worth.</param>
/// <param name="Mixes">Whether any weighted mean of them will do too.</param>
internal sealed record Menu(double[][] Packages, double[] Values, bool Mixes)
{
    /// <summary>Choices that are likely to be good, to be tried together with every other menu's guess of the same rank.</summary>
    public int[] Guesses { get; init; } = [];

    /// <summary>
    /// For a demand that is known to be linear: how much each volume falls as its price rises by 1. The menu then has one
    /// package, that at prices of 0. Products past the end of this list do not fall.
    /// </summary>
    public double[] Falls { get; init; } = [];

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

    /// <summary>The mix, less what falls away at these prices.</summary>
    public double[] Mix(double[] weights, ReadOnlySpan<double> prices)
    {
        var mix = Mix(weights);
        for (var j = 0; j < Falls.Length; j++)
        {
            mix[j] -= Falls[j] * prices[j];
        }

        return mix;
    }

    public double Utility(int choice, ReadOnlySpan<double> prices)
    {
        var utility = Values[choice] - Vectors.Dot(prices, Packages[choice]);
        for (var j = 0; j < Falls.Length; j++)
        {
            utility += Falls[j] * prices[j] * prices[j] / 2;
        }

        return utility;
    }
}

/// <summary>A choice from every menu.</summary>
/// <param name="Weights">For each menu, the weight of each of its packages.</param>
/// <param name="Prices">The duals of the balance constraints.</param>
/// <param name="Welfare">The packages' values, less the cost of the remainder at the ends of the price ranges.</param>
internal sealed record Selection(double[][] Weights, double[] Prices, double Welfare);
