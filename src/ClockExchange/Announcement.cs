namespace ClockExchange;

/// <summary>The prices of one round.</summary>
/// <param name="Prices">The price of each product.</param>
/// <param name="Probes">Where members are asked at prices of their own, those of each in the market's order; else null.</param>
internal sealed record Announcement(ImmutableArray<double> Prices, ImmutableArray<double>[]? Probes = null)
{
    /// <summary>Whether members are asked at prices that only explore. Such a round cannot close the auction.</summary>
    public bool IsProbe { get; init; } = Probes is not null;

    /// <summary>In a fitting round, the stepped quote of each member that gets one in place of its probe prices.</summary>
    public Quote?[]? Steps { get; init; }

    public bool IsFitting => Steps is not null;

    public ImmutableArray<double> For(int member) => Probes?[member] ?? Prices;

    public Quote QuoteFor(int member) => Steps?[member] ?? new(For(member));
}
