using ClockExchange.Solvers;

namespace ClockExchange.Prosumers.Paper;

/// <summary>
/// A load that is on or off. It must run for some slots in a row within a window, and may be on at any other time.
/// </summary>
public sealed class SwitchedLoad : IDevice
{
    private readonly double volume;
    private readonly double[] worth;
    private readonly int run;
    private readonly int firstStart;
    private readonly int lastStart;

    /// <param name="volume">The kWh of one slot when on.</param>
    /// <param name="worth">The value of a kWh in each slot.</param>
    /// <param name="run">The slots in a row that it must be on.</param>
    /// <param name="first">The window's first slot, from 0.</param>
    /// <param name="last">The window's last slot, from 0.</param>
    public SwitchedLoad(double volume, double[] worth, int run, int first, int last)
    {
        (this.volume, this.worth, this.run, firstStart, lastStart) = (volume, worth, run, first, last - run + 1);
        if (lastStart < firstStart)
        {
            throw new NoScheduleException(
                $"a run of {run} slots does not fit in slots {first + 1} to {last + 1}", overflows: true);
        }

        // A slot that every possible run covers is always on.
        Limits =
            new([.. worth.Select((_, h) => h >= lastStart && h < firstStart + run ? volume : 0)], [.. worth.Select(_ => volume)]);
    }

    public VolumeLimits Limits { get; }

    public bool IsConvex => false;

    public bool AnswersSteps => true;

    public void Answer(ReadOnlySpan<double> prices, Span<double> package)
    {
        // It is on wherever that pays, so the run goes where being forced on loses least.
        var (start, leastLoss, loss) = (firstStart, double.PositiveInfinity, 0.0);
        for (var h = firstStart; h < lastStart + run; h++)
        {
            loss += Loss(prices, h) - (h - run >= firstStart ? Loss(prices, h - run) : 0);
            if (h - run + 1 >= firstStart && loss < leastLoss)
            {
                (start, leastLoss) = (h - run + 1, loss);
            }
        }

        for (var h = 0; h < worth.Length; h++)
        {
            package[h] = worth[h] > prices[h] || (h >= start && h < start + run) ? volume : 0;
        }
    }

    /// <summary>It takes its whole volume or none, so only the mean price of that volume matters.</summary>
    public double Answer(Quote quote, Span<double> package)
    {
        var stepped = quote.IsStepped && volume > 0;
        Answer(stepped ? [.. worth.Select((_, h) => quote.Cost(h, volume) / volume)] : quote.Above.AsSpan(), package);
        return 0;
    }

    public double Value(ReadOnlySpan<double> package) => Vectors.Dot(worth, package);

    public Linear[] AddTo(Model model)
    {
        var starts = Enumerable.Range(firstStart, lastStart - firstStart + 1).Select(slot => (Slot: slot, Chosen: model.Binary()))
            .ToList();
        model.Equal(Linear.Sum(starts.Select(start => start.Chosen)), 1);
        var package = new Linear[worth.Length];
        for (var h = 0; h < package.Length; h++)
        {
            var on = model.Binary();
            model.AtMost(
                Linear.Sum(starts.Where(start => start.Slot <= h && h < start.Slot + run).Select(start => start.Chosen)), on);
            package[h] = volume * on;
            model.Gain(worth[h] * package[h]);
        }

        return package;
    }

    private double Loss(ReadOnlySpan<double> prices, int slot) => Math.Max(0, prices[slot] - worth[slot]);
}
