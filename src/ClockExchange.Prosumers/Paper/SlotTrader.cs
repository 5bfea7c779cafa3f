using ClockExchange.Solvers;

namespace ClockExchange.Prosumers.Paper;

/// <summary>A consumer or a renewable producer: it decides each slot alone, against its own price for that slot.</summary>
public sealed class SlotTrader : IDevice
{
    private readonly double[] worth;

    private SlotTrader(double[] least, double[] most, double[] worth) => (Limits, this.worth) = (new(least, most), worth);

    public VolumeLimits Limits { get; }

    public bool IsConvex => true;

    public bool AnswersSteps => true;

    public static SlotTrader Buyer(double[] most, double[] worth) => new(new double[most.Length], most, worth);

    public static SlotTrader Seller(double[] most, double[] cost) =>
        new([.. most.Select(volume => 0 - volume)], new double[most.Length], cost);

    public void Answer(ReadOnlySpan<double> prices, Span<double> package)
    {
        for (var h = 0; h < worth.Length; h++)
        {
            package[h] = worth[h] > prices[h] ? Limits.Most[h] : worth[h] < prices[h] ? Limits.Least[h] : 0;
        }
    }

    public double Answer(Quote quote, Span<double> package)
    {
        Answer(quote.Above.AsSpan(), package);
        for (var h = 0; h < quote.Target.Length; h++)
        {
            // It goes past the target only if the price above it pays, and stays short only if the price below does not.
            if (worth[h] >= quote.Below[h] && worth[h] <= quote.Above[h])
            {
                package[h] = Math.Clamp(quote.Target[h], Limits.Least[h], Limits.Most[h]);
            }
        }

        return 0;
    }

    public double Value(ReadOnlySpan<double> package) => Vectors.Dot(worth, package);

    public Linear[] AddTo(Model model)
    {
        var package = new Linear[worth.Length];
        for (var h = 0; h < package.Length; h++)
        {
            package[h] = model.Continuous(Limits.Least[h], Limits.Most[h]);
            model.Gain(worth[h] * package[h]);
        }

        return package;
    }
}
