namespace ClockExchange;

/// <summary>One thing that has a price: a kind in a time slot. Energy is in kWh and flexibility in kW.</summary>
/// <param name="Kind">What is traded, such as <c>energy</c> or <c>flexibility</c>.</param>
/// <param name="Slot">The time slot, from 0.</param>
/// <param name="Band">The grid's prices for it.</param>
public sealed record Product(string Kind, int Slot, PriceBand Band)
{
    /// <summary>The kind and the slot counted from 1, such as <c>energy-1</c>.</summary>
    public string Name => Invariant($"{Kind}-{Slot + 1}");
}
