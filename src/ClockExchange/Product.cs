namespace ClockExchange;

/// <summary>One thing that has a price: a kind in a time slot. Energy is in kWh and flexibility in kW.</summary>
/// <param name="Kind">What is traded, such as <c>energy</c> or <c>flexibility</c>.</param>
/// <param name="Slot">The time slot, from 0.</param>
/// <param name="Band">The grid's prices for it.</param>
public sealed record Product(string Kind, int Slot, PriceBand Band)
{
    /// <summary>The kind and the slot counted from 1, such as <c>energy-1</c>.</summary>
    public string Name => Invariant($"{Kind}-{Slot + 1}");

    /// <summary>The network's charge on each unit bought from another member. A buyer counts it on top of the price.</summary>
    public double LocalFee
    {
        get;
        init => field = value is >= 0 and < double.PositiveInfinity
            ? value
            : throw new ArgumentOutOfRangeException(nameof(LocalFee), value, "The local fee must be finite, and 0 or more.");
    }

    /// <summary>
    /// Where the market's price can lie: the band, with its top lowered by the local fee. At that top a unit costs a buyer the
    /// same from a neighbour, with the fee, as from the grid, without it.
    /// </summary>
    public PriceBand PriceRange => new(Band.Low, Math.Max(Band.Low, Band.High - LocalFee));
}
