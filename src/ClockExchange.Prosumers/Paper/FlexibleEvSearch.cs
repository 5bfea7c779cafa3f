namespace ClockExchange.Prosumers.Paper;

/// <summary>
/// One package query to a <see cref="FlexibleEv"/>. Its states are the energy s and the reserve r, which is all that activated
/// flexibility could have moved. Where buying is worth more than selling costs, it branches on which of the two a slot does.
/// </summary>
/// <remarks>A slot reads five variables: s and r before it, the size y of its energy volume, and s and r after it.</remarks>
internal sealed class FlexibleEvSearch
{
    private const double Gap = 1e-10;

    private readonly FlexibleEv ev;
    private readonly FlexibleEvTerms terms;
    private readonly double[] prices;
    private readonly BandedQp qp;
    private readonly int slots;
    private readonly double volumeScale;
    private readonly double priceScale;

    /// <summary>For each slot, 1 if it must buy, -1 if it must sell, and 0 if that is open.</summary>
    private readonly int[] signs;
    private double[] best = [];
    private double bestUtility = double.NegativeInfinity;

    private FlexibleEvSearch(FlexibleEv ev, FlexibleEvTerms terms, double[] prices)
    {
        this.ev = ev;
        this.terms = terms;
        this.prices = prices;
        slots = terms.Target.Length;
        qp = new((3 * slots) + 2);
        signs = new int[slots];
        volumeScale = terms.Capacity;
        priceScale = Enumerable.Range(0, slots).Max(h =>
            Math.Abs(terms.ChargeWorth[h] - prices[ev.Index.Energy(h)]) + Math.Abs(Kink(h)) + Math.Abs(ReserveGain(h))
            + (terms.Discomfort[h] * terms.Target[h])
            + (volumeScale * (terms.Curvature[h] + terms.Discomfort[h] + ReserveBend(h))));
    }

    private static ReadOnlySpan<double> Energy => [-1, 0, 0, 1, 0];

    private static ReadOnlySpan<double> Size => [0, 0, 1, 0, 0];

    private static ReadOnlySpan<double> Reserved => [0, -1, 0, 0, 1];

    public static double[] Answer(FlexibleEv ev, FlexibleEvTerms terms, double[] prices)
    {
        var search = new FlexibleEvSearch(ev, terms, prices);
        search.Explore();
        return search.best;
    }

    /// <summary>
    /// Solves the relaxation. Its package is feasible, but an open slot may claim a size above that of its volume.
    /// </summary>
    private void Explore()
    {
        var package = Relax();
        var utility = ev.Value(package) - Vectors.Dot(prices, package);
        if (utility > bestUtility)
        {
            (best, bestUtility) = (package, utility);
        }

        var (bound, worst, worstExcess) = (utility, -1, 0.0);
        for (var h = 0; h < slots; h++)
        {
            var (claimed, size) = (qp.Values[(3 * h) + 2], Math.Abs(package[ev.Index.Energy(h)]));
            var excess = signs[h] == 0 && Kink(h) > 0 ? (claimed - size) * (Kink(h) - (Bend(h) * (claimed + size))) : 0;
            bound += excess;
            (worst, worstExcess) = excess > worstExcess ? (h, excess) : (worst, worstExcess);
        }

        var leaning = worst >= 0 && package[worst] < 0 ? -1 : 1;
        foreach (var sign in (ReadOnlySpan<int>)[leaning, -leaning])
        {
            if (worst >= 0 && bound > bestUtility + (Gap * slots * volumeScale * priceScale))
            {
                signs[worst] = sign;
                Explore();
                signs[worst] = 0;
            }
        }
    }

    private double[] Relax()
    {
        qp.Clear();
        qp.Hold(0, terms.Initial);
        qp.Hold(1, 0);
        for (var h = 0; h < slots; h++)
        {
            AddSlot(h, 3 * h);
        }

        if (volumeScale > 0)
        {
            qp.Solve(volumeScale, priceScale > 0 ? priceScale : 1);
        }

        var package = new double[ev.Index.Count];
        for (var h = 0; h < slots; h++)
        {
            var window = qp.Values.AsSpan(3 * h, BandedQp.Width);
            package[ev.Index.Energy(h)] = Settle(Vectors.Dot(Energy, window), ev.Index.Energy(h));
            package[ev.FlexibilityAt(h)] = Settle(-Vectors.Dot(Reserved, window) / terms.SlotHours, ev.FlexibilityAt(h));
        }

        return package;
    }

    private void AddSlot(int h, int at)
    {
        if (terms.PinnedEnergy is { } energy)
        {
            qp.Hold(at + 3, qp.Values[at] + energy[h]);
        }

        if (terms.PinnedFlexibility is { } flexibility)
        {
            qp.Hold(at + 4, qp.Values[at + 1] - (terms.SlotHours * flexibility[h]));
        }

        qp.AtMost(at, [0, 1, 0, 0, -1], 0);
        qp.AtMost(at, [0, 0, 0, -1, 1], 0);
        qp.AtMost(at, [0, 0, 0, 1, 1], terms.Capacity);
        qp.Gain(at, Reserved, ReserveGain(h), ReserveBend(h));
        qp.Gain(at, Energy, terms.DischargeCost[h] + Kink(h) - prices[ev.Index.Energy(h)], 0);
        AddDiscomfort(h, at);
        if (signs[h] != 0 || Kink(h) == 0)
        {
            qp.Hold(at + 2, 0);
            qp.Gain(at, Energy, signs[h] * Kink(h), Bend(h));
            qp.AtMost(at, [signs[h], 0, 0, -signs[h], 0], 0);
            return;
        }

        qp.Gain(at, Size, Kink(h), Bend(h));
        qp.AtMost(at, [-1, 0, -1, 1, 0], 0);
        qp.AtMost(at, [1, 0, -1, -1, 0], 0);
        if (Kink(h) > 0)
        {
            // Neither state is nearer to an end of the battery than the reserve, so they are no further apart than this.
            qp.AtMost(at, [-1, 2, 1, -1, 0], 0);
            qp.AtMost(at, [1, 2, 1, 1, 0], 2 * terms.Capacity);
        }
    }

    /// <summary>
    /// With a and b the distances from the target around the slot, αa² + βb² = κ(b − a)² + (αa + βb)² / (α + β). The first
    /// part is a curvature of the volume, so it can be charged on the claimed size, which makes the relaxation far tighter.
    /// </summary>
    private void AddDiscomfort(int h, int at)
    {
        var (before, after, moved) = Discomforts(h);
        var targetBefore = h > 0 ? terms.Target[h - 1] : terms.Initial;
        qp.Gain(at, Energy, 2 * moved * (terms.Target[h] - targetBefore), 0);
        if (h > 0 && before + after > 0)
        {
            var centre = (before * targetBefore) + (after * terms.Target[h]);
            qp.Gain(at, [before, 0, 0, after, 0], 2 * centre / (before + after), 1 / (before + after));
        }
    }

    /// <summary>α, β and κ. A state's weight is shared by the slots on both sides of it.</summary>
    private (double Before, double After, double Moved) Discomforts(int h)
    {
        var (before, after) = (h > 0 ? terms.Discomfort[h - 1] / 2 : 0, terms.Discomfort[h] / (h < slots - 1 ? 2 : 1));
        return (before, after, h == 0 || after == 0 ? after : before * after / (before + after));
    }

    /// <summary>The value of a unit of size, on top of the mean of the two opportunity prices.</summary>
    private double Kink(int h) => (terms.ChargeWorth[h] - terms.DischargeCost[h]) / 2;

    private double Bend(int h) => terms.Curvature[h] + Discomforts(h).Moved;

    private double ReserveGain(int h) => (prices[ev.FlexibilityAt(h)] - terms.FlexibilityCost[h]) / terms.SlotHours;

    private double ReserveBend(int h) => terms.FlexibilityCurvature[h] / (terms.SlotHours * terms.SlotHours);

    /// <summary>An interior point only comes close to no trade, or to a limit.</summary>
    private double Settle(double volume, int product)
    {
        var rounding = 1e-11 * volumeScale;
        var limits = new Kernels.Interval(ev.Limits.Least[product], ev.Limits.Most[product]);
        return limits.Snap(Math.Abs(volume) <= rounding ? 0 : volume, rounding);
    }
}
