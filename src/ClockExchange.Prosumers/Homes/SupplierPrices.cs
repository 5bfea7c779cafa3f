namespace ClockExchange.Prosumers.Homes;

/// <summary>What a household's supplier pays for a kWh in one slot, and what it charges. Either may be the higher.</summary>
public readonly record struct SupplierPrices(double Export, double Import)
{
    public static implicit operator SupplierPrices(PriceBand band) => new(band.Low, band.High);

    /// <summary>What a flow through the meter costs.</summary>
    public double Cost(double meter) => meter * (meter > 0 ? Import : Export);

    /// <summary>
    /// The prices as the market takes them. Where exports earn more than imports cost, that is the one price of the flow that the
    /// household plans alone. It values that flow exactly, and understates no other.
    /// </summary>
    internal PriceBand Registered(double flowAlone)
    {
        if (Export <= Import)
        {
            return new(Export, Import);
        }

        var price = flowAlone < 0 ? Export : Import;
        return new(price, price);
    }
}
