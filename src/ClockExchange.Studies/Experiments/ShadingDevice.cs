using ClockExchange.Prosumers;
using ClockExchange.Solvers;

namespace ClockExchange.Studies.Experiments;

/// <summary>
/// A member that holds back to move prices its way. It answers as if what it wants to buy were dearer, and what it wants to sell
/// cheaper, so that it can still run every answer. Its values stay the true ones.
/// </summary>
/// <param name="device">The truthful member.</param>
/// <param name="products">The market's products.</param>
/// <param name="shading">The share of the price band by which it misreads a price when it wants its largest volume.</param>
internal sealed class ShadingDevice(IDevice device, ImmutableArray<Product> products, double shading) : IDevice
{
    public VolumeLimits Limits => device.Limits;

    public bool IsConvex => device.IsConvex;

    public PlanAlone? Alone => device.Alone;

    public void Answer(ReadOnlySpan<double> prices, Span<double> package)
    {
        device.Answer(prices, package);
        var shaded = new double[prices.Length];
        for (var j = 0; j < shaded.Length; j++)
        {
            var range = products[j].PriceRange;
            shaded[j] = range.Clamp(prices[j] + (shading * range.Width * Ratio.Of(package[j], Limits.Largest(j))));
        }

        device.Answer(shaded, package);
    }

    public double Value(ReadOnlySpan<double> package) => device.Value(package);

    public Linear[] AddTo(Model model) => device.AddTo(model);
}
