namespace ClockExchange.Auto;

/// <summary>
/// Learns each product's excess demand from all rounds by kriging, and finds the prices at which it is zero. Prices are measured
/// as shares of their ranges, and excess demand as a share of the volume range, so that every product moves on its own scale.
/// </summary>
internal sealed class DemandSurrogate(Market market)
{
    // The trend: excess demand falls with the product's own price, and rises with that of each neighbour.
    private const double Slope = 0.7;
    private const double Coupling = 0.22;

    // The variogram: linear plus quadratic in the own price, and more weakly in the spread to each neighbour.
    private const double Bend = 2;
    private const double SpreadWeight = 0.3;
    private const double Nugget = 1e-4;

    // The zero is found by damped sweeps over the products. Full steps would swing, since neighbours move together.
    private const int Sweeps = 60;
    private const double Damping = 0.3;

    /// <summary>The excess of a product whose volume cannot vary. It drives the price to an end of its range.</summary>
    private const double Unyielding = 1e3;

    private readonly int[][] neighbours = Neighbours(market.Products);
    private readonly List<(double[] Prices, double[] Excess)> seen = [];

    public void Learn(Round round) => seen.Add((
        [.. market.Products.Select((product, j) => product.PriceRange.Share(round.Prices[j]))],
        [.. round.ExcessDemand.Select((excess, j) =>
            market.VolumeRange[j] > 0 ? excess / market.VolumeRange[j] : Unyielding * Math.Sign(excess))]));

    public ImmutableArray<double> Propose()
    {
        var prices = (double[])seen[^1].Prices.Clone();
        var open = Enumerable.Range(0, prices.Length).Where(j => market.Products[j].PriceRange.Width > 0).ToList();
        var weights = open.ToDictionary(j => j, Fit);
        for (var sweep = 0; sweep < Sweeps; sweep++)
        {
            foreach (var j in open)
            {
                prices[j] = Math.Clamp(prices[j] + (Damping * Predict(j, weights[j], prices) / Slope), 0, 1);
            }
        }

        return [.. market.Products.Select((product, j) => product.PriceRange.At(prices[j]))];
    }

    /// <summary>
    /// The products most likely to stand in for each one: the slots beside it, and the other kinds in its slot.
    /// </summary>
    private static int[][] Neighbours(ImmutableArray<Product> products)
    {
        var bySlot = products.Index().ToLookup(each => each.Item.Slot);
        return [.. products.Select(product => Enumerable.Range(product.Slot - 1, 3)
            .SelectMany(slot => bySlot[slot])
            .Where(other => (other.Item.Kind == product.Kind) != (other.Item.Slot == product.Slot))
            .Select(other => other.Index).ToArray())];
    }

    /// <summary>Krigs the differences from the last round, whose covariance follows from the variogram.</summary>
    private double[] Fit(int j)
    {
        var last = seen[^1];
        var size = seen.Count - 1;
        var matrix = new double[size * size];
        var weights = new double[size];
        for (var a = 0; a < size; a++)
        {
            weights[a] = seen[a].Excess[j] - last.Excess[j] - Trend(j, seen[a].Prices);
            for (var b = 0; b <= a; b++)
            {
                matrix[(a * size) + b] = Covariance(j, seen[a].Prices, seen[b].Prices) + (a == b ? Nugget : 0);
            }
        }

        Cholesky.Factor(matrix, size);
        Cholesky.Solve(matrix, weights);
        return weights;
    }

    private double Predict(int j, double[] weights, double[] prices)
    {
        var excess = seen[^1].Excess[j] + Trend(j, prices);
        for (var a = 0; a < weights.Length; a++)
        {
            excess += weights[a] * Covariance(j, seen[a].Prices, prices);
        }

        return excess;
    }

    private double Trend(int j, double[] prices)
    {
        var last = seen[^1].Prices;
        var beside = 0.0;
        foreach (var n in neighbours[j])
        {
            beside += prices[n] - last[n];
        }

        return Slope * ((2 * Coupling * beside / Math.Max(2, neighbours[j].Length)) - (prices[j] - last[j]));
    }

    private double Covariance(int j, double[] one, double[] other) =>
        Variogram(j, one, seen[^1].Prices) + Variogram(j, other, seen[^1].Prices) - Variogram(j, one, other);

    private double Variogram(int j, double[] one, double[] other)
    {
        var own = one[j] - other[j];
        var sum = Math.Abs(own) + (Bend * own * own);
        foreach (var n in neighbours[j])
        {
            var spread = own - (one[n] - other[n]);
            sum += SpreadWeight * (Math.Abs(spread) + (Bend * spread * spread));
        }

        return sum;
    }
}
