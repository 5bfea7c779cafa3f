using ClockExchange.Solvers;

namespace ClockExchange.Prosumers.Paper;

/// <summary>A consumer of Standard, Green and Local energy, which are its product kinds in that order.</summary>
public sealed class LabelBuyer : IDevice
{
    /// <summary>By how much the model may overstate a green share. A ratio has no exact linear form.</summary>
    private const double ShareError = 1e-6;

    /// <summary>
    /// At a fixed total the value is linear in the shares but for the balance premium's kink, so one of these is best.
    /// </summary>
    private static readonly (double Green, double Local)[] Corners = [(0, 0), (1, 0), (0, 1), (0.5, 0.5)];

    private readonly Curve[] totals;
    private readonly LabelTaste[] tastes;
    private readonly (double Green, double Local)[] mixes;

    /// <param name="totals">
    /// The range and worth of each slot's consumption. It must stay above 0 where the share has a value.
    /// </param>
    /// <param name="tastes">What the labels add in each slot.</param>
    /// <param name="green">Whether the market trades Green.</param>
    /// <param name="local">Whether the market trades Local.</param>
    public LabelBuyer(Curve[] totals, LabelTaste[] tastes, bool green, bool local)
    {
        this.totals = totals;
        this.tastes = tastes;
        mixes = [.. Corners.Where(mix => (green || mix.Green == 0) && (local || mix.Local == 0))];
        Limits = new(
            new double[Index.Count],
            [.. from traded in (bool[])[true, green, local] from total in totals select traded ? total.Most : 0]);
    }

    public VolumeLimits Limits { get; }

    public bool IsConvex => totals.Zip(tastes).All(slot => slot.Second.GreenShare == 0 || slot.First.Least == slot.First.Most);

    private int Slots => totals.Length;

    private ProductIndex Index => new(kinds: 3, Slots);

    public void Answer(ReadOnlySpan<double> prices, Span<double> package)
    {
        for (var h = 0; h < Slots; h++)
        {
            var best = double.NegativeInfinity;
            foreach (var (green, local) in mixes)
            {
                var standard = 1 - green - local;
                var price = (standard * prices[Index.Energy(h)]) + (green * prices[GreenAt(h)]) + (local * prices[LocalAt(h)])
                    - tastes[h].Premium(green, local);
                var total = totals[h].Best(price);
                var utility = totals[h].Value(total) - (price * total) + (tastes[h].GreenShare * green);
                if (utility > best)
                {
                    best = utility;
                    package[Index.Energy(h)] = standard * total;
                    package[GreenAt(h)] = green * total;
                    package[LocalAt(h)] = local * total;
                }
            }
        }
    }

    public double Value(ReadOnlySpan<double> package)
    {
        var value = 0.0;
        for (var h = 0; h < Slots; h++)
        {
            var (green, local) = (package[GreenAt(h)], package[LocalAt(h)]);
            var total = package[Index.Energy(h)] + green + local;
            var share = totals[h].Least > 0 && total > 0 ? green / total : 0;
            value += totals[h].Value(total) + tastes[h].Premium(green, local) + (tastes[h].GreenShare * share);
        }

        return value;
    }

    public Linear[] AddTo(Model model)
    {
        Linear[] package = [.. Limits.Most.Select(most => model.Continuous(0, most))];
        for (var h = 0; h < Slots; h++)
        {
            var (green, local) = (package[GreenAt(h)], package[LocalAt(h)]);
            var total = totals[h].AddTo(model);
            var lesser = model.Continuous(0, totals[h].Most);
            model.Equal(total, package[Index.Energy(h)] + green + local);
            model.AtMost(lesser, green);
            model.AtMost(lesser, local);
            model.Gain((tastes[h].Green * green) + (tastes[h].Local * local) + (tastes[h].Balance * lesser));
            if (tastes[h].GreenShare > 0 && totals[h].Least > 0)
            {
                model.Gain(tastes[h].GreenShare * AddShare(model, green, total, totals[h]));
            }
        }

        return package;
    }

    private int GreenAt(int slot) => Index.Position(1, slot);

    private int LocalAt(int slot) => Index.Position(2, slot);

    /// <summary>
    /// Requires share × total ≤ green. The total is written in binary digits, whose products with the share are linear.
    /// </summary>
    private static Linear AddShare(Model model, Linear green, Linear total, Curve range)
    {
        var share = model.Continuous(0, 1);
        model.AtMost(total + (range.Most * (share - 1)), green);
        var (digits, product, step) = ((Linear)range.Least, range.Least * share, range.Most - range.Least);
        var last = false;
        while (!last)
        {
            // What the digits leave over is a fraction, whose product is understated by at most a quarter.
            last = step <= 4 * ShareError * range.Least;
            step /= last ? 1 : 2;
            var (digit, both) = (last ? model.Continuous(0, 1) : model.Binary(), model.Continuous(0, 1));
            model.AtMost(share + digit - 1, both);
            (digits, product) = (digits + (step * digit), product + (step * both));
        }

        model.Equal(total, digits);
        model.AtMost(product, green);
        return share;
    }
}
