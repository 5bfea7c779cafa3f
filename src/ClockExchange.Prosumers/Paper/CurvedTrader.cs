using ClockExchange.Solvers;

namespace ClockExchange.Prosumers.Paper;

/// <summary>
/// A consumer, producer or DSO that decides each product alone, and values each further unit less than the last.
/// </summary>
public sealed class CurvedTrader(Curve[] curves) : IDevice
{
    public VolumeLimits Limits { get; } = new([.. curves.Select(curve => curve.Least)], [.. curves.Select(curve => curve.Most)]);

    public bool IsConvex => true;

    public void Answer(ReadOnlySpan<double> prices, Span<double> package)
    {
        for (var j = 0; j < curves.Length; j++)
        {
            package[j] = curves[j].Best(prices[j]);
        }
    }

    public double Value(ReadOnlySpan<double> package)
    {
        var value = 0.0;
        for (var j = 0; j < curves.Length; j++)
        {
            value += curves[j].Value(package[j]);
        }

        return value;
    }

    public Linear[] AddTo(Model model) => Array.ConvertAll(curves, curve => curve.AddTo(model));
}
