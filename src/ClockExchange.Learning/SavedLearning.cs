using ClockExchange.Learning.Networks;

namespace ClockExchange.Learning;

/// <summary>What one auction hands to the next: its clearing prices and a network for each member. It never changes.</summary>
public sealed class SavedLearning
{
    internal SavedLearning(
        ImmutableArray<string> products,
        ImmutableArray<PriceBand> bands,
        ImmutableArray<double> prices,
        IEnumerable<KeyValuePair<string, ValueNetwork>> networks)
    {
        (Products, Bands, Prices) = (products, bands, prices);
        Networks = networks.ToImmutableSortedDictionary(StringComparer.Ordinal);
    }

    /// <summary>The names of the products. The next auction needs the same in the same order, with any bands.</summary>
    public ImmutableArray<string> Products { get; }

    /// <summary>The clearing price of each product.</summary>
    public ImmutableArray<double> Prices { get; }

    internal ImmutableArray<PriceBand> Bands { get; }

    internal ImmutableSortedDictionary<string, ValueNetwork> Networks { get; }

    /// <summary>Whether an auction of these products can start from this.</summary>
    public bool Fits(IEnumerable<Product> products) => Products.SequenceEqual(products.Select(product => product.Name));

    /// <summary>Each saved price at the same place in its new band, since values tend to follow the grid's prices.</summary>
    internal ImmutableArray<double> PricesWithin(ImmutableArray<Product> products) =>
    [
        .. products.Select((product, j) => product.Band switch
        {
            var band when band == Bands[j] => Prices[j],
            var band when Bands[j].Width > 0 => band.Low + ((Prices[j] - Bands[j].Low) / Bands[j].Width * band.Width),
            var band => band.Middle,
        }),
    ];
}
