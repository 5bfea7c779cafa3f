using ClockExchange.Solvers;

namespace ClockExchange.Prosumers.Paper;

/// <summary>A device in a market that has other product kinds than its own. It trades none of the others.</summary>
public sealed class Placed : IDevice
{
    private readonly IDevice device;
    private readonly int[] kinds;
    private readonly int slots;
    private readonly int products;

    private Placed(IDevice device, int[] kinds, int marketKinds)
    {
        (this.device, this.kinds, slots) = (device, kinds, device.Limits.Most.Length / kinds.Length);
        products = marketKinds * slots;
        var (least, most) = (new double[products], new double[products]);
        Scatter(device.Limits.Least.AsSpan(), least, 0);
        Scatter(device.Limits.Most.AsSpan(), most, 0);
        Limits = new(least, most);
    }

    public VolumeLimits Limits { get; }

    public bool IsConvex => device.IsConvex;

    /// <param name="device">A device whose products are its own kinds, each over all slots.</param>
    /// <param name="kinds">The market's number for each of those kinds; -1 for one that is not traded.</param>
    /// <param name="marketKinds">The number of kinds in the market.</param>
    public static IDevice In(IDevice device, int[] kinds, int marketKinds) =>
        kinds.SequenceEqual(Enumerable.Range(0, marketKinds)) ? device : new Placed(device, kinds, marketKinds);

    public void Answer(ReadOnlySpan<double> prices, Span<double> package)
    {
        var own = new double[kinds.Length * slots];
        device.Answer(Gather(prices), own);
        Scatter(own, package, 0);
    }

    public double Value(ReadOnlySpan<double> package) => device.Value(Gather(package));

    public Linear[] AddTo(Model model)
    {
        var package = new Linear[products];
        Scatter<Linear>(device.AddTo(model), package, 0);
        return package;
    }

    private double[] Gather(ReadOnlySpan<double> market)
    {
        var own = new double[kinds.Length * slots];
        for (var k = 0; k < kinds.Length; k++)
        {
            if (kinds[k] >= 0)
            {
                market.Slice(kinds[k] * slots, slots).CopyTo(own.AsSpan(k * slots));
            }
        }

        return own;
    }

    private void Scatter<T>(ReadOnlySpan<T> own, Span<T> market, T nothing)
    {
        market.Fill(nothing);
        for (var k = 0; k < kinds.Length; k++)
        {
            if (kinds[k] >= 0)
            {
                own.Slice(k * slots, slots).CopyTo(market[(kinds[k] * slots)..]);
            }
        }
    }
}
