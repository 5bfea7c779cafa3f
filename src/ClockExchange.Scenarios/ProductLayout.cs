using ClockExchange.Prosumers;
using ClockExchange.Prosumers.Paper;

namespace ClockExchange.Scenarios;

/// <summary>The product kinds of a market, energy first.</summary>
public sealed record ProductLayout(Horizon Horizon, ImmutableArray<string> Kinds)
{
    /// <summary>Plain energy, which is also the Standard label.</summary>
    public const string Energy = ProductIndex.EnergyKind;
    public const string Flexibility = "flexibility";
    public const string Green = "green";
    public const string Local = "local";

    public ProductIndex Index => new(Kinds.Length, Horizon.Slots);

    public int Count => Index.Count;

    public bool Has(string kind) => Kinds.Contains(kind);

    /// <summary>The products, given the band of a kind's number in a slot.</summary>
    public ImmutableArray<Product> Products(Func<int, int, PriceBand> band) =>
    [
        .. from kind in Kinds.Index()
           from slot in Enumerable.Range(0, Horizon.Slots)
           select new Product(kind.Item, slot, band(kind.Index, slot)),
    ];

    /// <summary>Fits a device that knows only these kinds into the market.</summary>
    public IDevice Place(IDevice device, params string[] kinds) =>
        Placed.In(device, Array.ConvertAll(kinds, Kinds.IndexOf), Kinds.Length);
}
