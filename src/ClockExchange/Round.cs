namespace ClockExchange;

/// <summary>A finished round: the prices announced and every member's answer.</summary>
public sealed class Round
{
    private readonly double[] packages;

    internal Round(Market market, int number, ImmutableArray<double> prices, double[] packages)
    {
        (Number, Prices, this.packages) = (number, prices, packages);
        var excess = new double[prices.Length];
        for (var i = 0; i < market.Members.Length; i++)
        {
            Vectors.AddScaled(excess, 1, Package(i));
        }

        ExcessDemand = [.. excess];
        ImbalanceIndex = market.ImbalanceIndex(excess);
    }

    /// <summary>The round's number, from 1.</summary>
    public int Number { get; }

    /// <summary>The price of each product.</summary>
    public ImmutableArray<double> Prices { get; }

    /// <summary>The sum of the answers: positive for a shortage, negative for a surplus.</summary>
    public ImmutableArray<double> ExcessDemand { get; }

    /// <summary>From 0, where every product balances, to 1.</summary>
    public double ImbalanceIndex { get; }

    /// <summary>The answer of the member at this position in <see cref="Market.Members"/>.</summary>
    public ReadOnlySpan<double> Package(int member) => packages.AsSpan(member * Prices.Length, Prices.Length);
}
