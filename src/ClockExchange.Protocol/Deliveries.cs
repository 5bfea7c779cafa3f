namespace ClockExchange.Protocol;

/// <summary>Turns what an exchange announces into the auction's own types, alike for the server and for a bidder.</summary>
public static class Deliveries
{
    public static ImmutableArray<Product> ToProducts(this Delivery delivery) =>
    [
        .. delivery.Products.Select(product =>
            new Product(product.Kind, product.Slot, new(product.Export, product.Import)) { LocalFee = product.LocalFee }),
    ];
}
