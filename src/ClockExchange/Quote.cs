namespace ClockExchange;

/// <summary>
/// The prices at which one member is asked. A price may step up at a target volume, which draws the answer towards that target.
/// </summary>
public sealed class Quote
{
    /// <summary>Creates a plain quote, with one price for each product.</summary>
    public Quote(ImmutableArray<double> prices)
    {
        Target = [];
        Below = prices;
        Above = prices;
    }

    /// <summary>Creates a stepped quote, from a target and two prices for each product.</summary>
    /// <exception cref="ArgumentException">The lengths differ, a number is not finite, or a price steps down.</exception>
    public Quote(ImmutableArray<double> target, ImmutableArray<double> below, ImmutableArray<double> above)
    {
        if (below.Length != target.Length || above.Length != target.Length)
        {
            throw new ArgumentException(
                $"There are {target.Length} targets, with {below.Length} prices below and {above.Length} above.");
        }

        for (var j = 0; j < target.Length; j++)
        {
            if (!double.IsFinite(target[j] + below[j] + above[j]) || below[j] > above[j])
            {
                throw new ArgumentException(
                    Invariant($"At index {j}, {below[j]} to {above[j]} at a volume of {target[j]} is no finite step up."));
            }
        }

        Target = target;
        Below = below;
        Above = above;
    }

    /// <summary>The volume of each product at which its price steps; empty in a plain quote.</summary>
    public ImmutableArray<double> Target { get; }

    /// <summary>For each product, the price of a unit below the target.</summary>
    public ImmutableArray<double> Below { get; }

    /// <summary>For each product, the price of a unit above the target. In a plain quote it is the same.</summary>
    public ImmutableArray<double> Above { get; }

    /// <summary>Whether it has targets.</summary>
    public bool IsStepped => !Target.IsEmpty;

    /// <summary>What a package costs. No trade costs nothing.</summary>
    public double Cost(ReadOnlySpan<double> package)
    {
        var cost = Vectors.Dot(Below.AsSpan(), package);
        for (var j = 0; j < Target.Length; j++)
        {
            cost += Surcharge(j, package[j]);
        }

        return cost;
    }

    /// <summary>What a volume of one product costs.</summary>
    internal double Cost(int product, double volume) => IsStepped
        ? (Below[product] * volume) + Surcharge(product, volume)
        : Below[product] * volume;

    private double Surcharge(int j, double volume) =>
        (Above[j] - Below[j]) * (Math.Max(0, volume - Target[j]) - Math.Max(0, -Target[j]));
}
