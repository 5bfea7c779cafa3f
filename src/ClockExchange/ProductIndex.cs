namespace ClockExchange;

/// <summary>
/// Where each product stands in a list of prices or volumes: kind after kind, energy first, each with all its slots in order.
/// Scenarios and the live exchange list their products so.
/// </summary>
/// <param name="kinds">The number of kinds.</param>
/// <param name="slots">The number of slots.</param>
public readonly struct ProductIndex(int kinds, int slots)
{
    /// <summary>The name of the first kind, which is the only one that a meter measures.</summary>
    public const string EnergyKind = "energy";

    /// <summary>The number of kinds.</summary>
    public int Kinds => kinds;

    /// <summary>The number of slots.</summary>
    public int Slots => slots;

    /// <summary>The number of products.</summary>
    public int Count => kinds * slots;

    /// <summary>The positions of energy, slot by slot.</summary>
    public Range EnergyRange => RangeOf(0);

    /// <summary>The index of products that are listed in this order.</summary>
    public static ProductIndex Of(ImmutableArray<Product> products)
    {
        var slots = products[^1].Slot + 1;
        return new(products.Length / slots, slots);
    }

    /// <summary>The position of a kind in a slot. Both count from 0.</summary>
    public int Position(int kind, int slot) => (kind * slots) + slot;

    /// <summary>The position of energy in a slot.</summary>
    public int Energy(int slot) => Position(0, slot);

    /// <summary>The number, from 0, of the kind at a position.</summary>
    public int KindAt(int position) => position / slots;

    /// <summary>The positions of one kind, slot by slot.</summary>
    public Range RangeOf(int kind) => Position(kind, 0)..Position(kind + 1, 0);
}
