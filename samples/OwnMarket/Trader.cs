using ClockExchange;

namespace OwnMarket;

/// <summary>Buys 100 kWh for each EUR that the price is below its worth, and sells likewise above it.</summary>
internal sealed class Trader(string name, double worth, double[] least, double[] most) : IBidder
{
    public string Name => name;

    public VolumeLimits Limits { get; } = new(least, most);

    // Its value is concave, so a mean of its answers is as good as they are.
    public bool AcceptsMixes => true;

    public void Answer(ReadOnlySpan<double> prices, Span<double> package)
    {
        for (var j = 0; j < prices.Length; j++)
        {
            package[j] = Math.Clamp(100 * (worth - prices[j]), least[j], most[j]);
        }
    }
}
