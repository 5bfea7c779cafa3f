namespace ClockExchange.Protocol;

/// <summary>Turns what an exchange announces into the auction's own types, alike for the server and for a bidder.</summary>
public static class Deliveries
{
    public static ImmutableArray<Product> ToProducts(this Delivery delivery) =>
    [
        .. delivery.Products.Select(product =>
            new Product(product.Kind, product.Slot, new(product.Export, product.Import)) { LocalFee = product.LocalFee }),
    ];

    /// <summary>The products that are energy, slot by slot.</summary>
    public static ProductInfo[] Energy(this Delivery delivery) => delivery.Products[delivery.Index().EnergyRange];

    /// <summary>Where each kind and slot stands in the lists of this day.</summary>
    public static ProductIndex Index(this Delivery delivery) => new(delivery.Products.Length / delivery.Slots, delivery.Slots);

    /// <summary>The grid's prices for energy, one a slot.</summary>
    public static Tariff Grid(this Delivery delivery) => new(
        Array.ConvertAll(delivery.Energy(), product => product.Import),
        Array.ConvertAll(delivery.Energy(), product => product.Export));
}
