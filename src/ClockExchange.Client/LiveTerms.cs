using ClockExchange.Protocol;

namespace ClockExchange.Client;

/// <summary>What a member needs to prepare for a live auction.</summary>
public sealed class LiveTerms
{
    internal LiveTerms(Terms terms)
    {
        Day = terms.Delivery.Day;
        Products = terms.Delivery.ToProducts();
        Starts = [.. terms.Delivery.Products.Select(product => product.Start)];
        Tariff = [.. terms.Tariff.Export.Zip(terms.Tariff.Import, (export, import) => new PriceBand(export, import))];
        PowerLimit = terms.PowerLimit;
    }

    /// <summary>The delivery day.</summary>
    public DateOnly Day { get; }

    /// <summary>What is traded, in the order of <see cref="ProductIndex"/>.</summary>
    public ImmutableArray<Product> Products { get; }

    /// <summary>When each product's slot starts, by the market's clock.</summary>
    public ImmutableArray<DateTimeOffset> Starts { get; }

    /// <summary>What the member's own supplier pays and charges for energy in each slot.</summary>
    public ImmutableArray<PriceBand> Tariff { get; }

    /// <summary>The most kW that the member may buy or sell, if the market has such a limit.</summary>
    public double? PowerLimit { get; }
}
