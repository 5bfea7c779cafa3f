namespace ClockExchange;

/// <summary>What an auction remembers of every round.</summary>
public sealed class RoundSummary
{
    internal RoundSummary(Round round)
        : this(round.Number, round.Prices, round.ImbalanceIndex)
    {
    }

    private RoundSummary(int number, ImmutableArray<double> prices, double imbalanceIndex)
    {
        Number = number;
        Prices = prices;
        ImbalanceIndex = imbalanceIndex;
    }

    /// <inheritdoc cref="Round.Number"/>
    public int Number { get; }

    /// <inheritdoc cref="Round.Prices"/>
    public ImmutableArray<double> Prices { get; }

    /// <inheritdoc cref="Round.ImbalanceIndex"/>
    public double ImbalanceIndex { get; }

    internal RoundSummary OfFirst(int products) => new(Number, Prices[..products], ImbalanceIndex);
}
