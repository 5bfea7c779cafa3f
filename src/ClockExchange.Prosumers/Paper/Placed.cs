using ClockExchange.Solvers;

namespace ClockExchange.Prosumers.Paper;

/// <summary>A device in a market that has other product kinds than its own. It trades none of the others.</summary>
public sealed class Placed : IDevice
{
    private readonly IDevice device;
    private readonly int[] kinds;
    private readonly ProductIndex ownIndex;
    private readonly ProductIndex marketIndex;

    private Placed(IDevice device, int[] kinds, int marketKinds)
    {
        this.device = device;
        this.kinds = kinds;
        ownIndex = new(kinds.Length, device.Limits.Most.Length / kinds.Length);
        marketIndex = new(marketKinds, ownIndex.Slots);
        var least = new double[marketIndex.Count];
        var most = new double[marketIndex.Count];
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
        var own = new double[ownIndex.Count];
        device.Answer(Gather(prices), own);
        Scatter(own, package, 0);
    }

    public double Value(ReadOnlySpan<double> package) => device.Value(Gather(package));

    public Linear[] AddTo(Model model)
    {
        var package = new Linear[marketIndex.Count];
        Scatter<Linear>(device.AddTo(model), package, 0);
        return package;
    }

    private double[] Gather(ReadOnlySpan<double> market)
    {
        var own = new double[ownIndex.Count];
        for (var k = 0; k < kinds.Length; k++)
        {
            if (kinds[k] >= 0)
            {
                market[marketIndex.RangeOf(kinds[k])].CopyTo(own.AsSpan(ownIndex.RangeOf(k)));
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
                own[ownIndex.RangeOf(k)].CopyTo(market[marketIndex.RangeOf(kinds[k])]);
            }
        }
    }
}
