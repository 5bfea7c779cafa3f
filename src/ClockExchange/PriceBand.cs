namespace ClockExchange;

/// <summary>The grid's two prices for one product, per kWh or kW. The market's price stays between them.</summary>
public readonly record struct PriceBand
{
    /// <summary>Creates a band. Its width may be zero, and its prices may be negative.</summary>
    /// <exception cref="ArgumentException">A price is not finite, or <paramref name="low"/> is the higher one.</exception>
    public PriceBand(double low, double high)
    {
        if (!double.IsFinite(low) || !double.IsFinite(high) || low > high)
        {
            throw new ArgumentException(Invariant($"A price band runs from low to high, but got {low} to {high}."));
        }

        (Low, High) = (low, high);
    }

    /// <summary>What the grid pays the operator for a surplus.</summary>
    public double Low { get; }

    /// <summary>What the operator pays the grid to cover a shortage.</summary>
    public double High { get; }

    internal double Width => High - Low;

    internal double Middle => (Low + High) / 2;

    /// <summary>How far up the band a price lies, from 0 to 1.</summary>
    internal double Share(double price) => Width > 0 ? (price - Low) / Width : 0.5;

    internal double At(double share) => share >= 1 ? High : Clamp(Low + (share * Width));

    internal double Clamp(double price) => Math.Clamp(price, Low, High);

    /// <summary>The price at which the operator buys <paramref name="volume"/> from the grid, or sells it if negative.</summary>
    internal double GridPrice(double volume) => volume > 0 ? High : Low;
}
