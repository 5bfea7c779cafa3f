namespace ClockExchange;

/// <summary>What an auction remembers of every round.</summary>
public sealed class RoundSummary
{
    internal RoundSummary(Round round)
    {
        Number = round.Number;
        Prices = round.Prices;
        ImbalanceIndex = round.ImbalanceIndex;
    }

    /// <inheritdoc cref="Round.Number"/>
    public int Number { get; }

    /// <inheritdoc cref="Round.Prices"/>
    public ImmutableArray<double> Prices { get; }

    /// <inheritdoc cref="Round.ImbalanceIndex"/>
    public double ImbalanceIndex { get; }
}
