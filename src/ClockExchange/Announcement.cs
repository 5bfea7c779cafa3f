namespace ClockExchange;

/// <summary>The prices of one round.</summary>
/// <param name="Prices">The price of each product.</param>
/// <param name="Probes">Where members are asked at prices of their own, those of each in the market's order; else null.</param>
internal sealed record Announcement(ImmutableArray<double> Prices, ImmutableArray<double>[]? Probes = null)
{
    public ImmutableArray<double> For(int member) => Probes?[member] ?? Prices;
}
