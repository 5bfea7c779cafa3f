namespace ClockExchange.Auto;

/// <summary>
/// What one member's answers prove about its values. It preferred x to any y at x's prices λ, so v(y) − v(x) ≤ λ·(y − x), and
/// shortest paths through these bounds tighten them (Afriat).
/// </summary>
internal sealed class RevealedValues : MemberOffers
{
    /// <summary>
    /// Where between its bounds a stepped answer's value is taken to lie. The step makes the lower bound loose, while the answer
    /// lies among plain ones, which make the upper bound tight.
    /// </summary>
    private const double SteppedShare = 0.8;

    private readonly double[] bounds;
    private readonly double[] spent;
    private readonly double[] knownCosts;
    private bool hasStatedGap;

    public RevealedValues(Market market, int member, int capacity)
        : base(market, member, capacity)
    {
        bounds = new double[capacity * capacity];
        spent = new double[capacity];
        knownCosts = new double[capacity];
        knownCosts[AlonePlace] = KnownCost(Package(AlonePlace));
    }

    /// <summary>A gap or a step loosens the bounds, and a credit would reward the member for that.</summary>
    public override bool WaivesCredit => hasStatedGap || WasFitted;

    public override double Bound(int from, int to) => bounds[(from * Answers.Length) + to];

    public override double[] Estimates()
    {
        // Many homes need their energy in any case, and care only for what it costs. The simplest values that fit are then right.
        if (OnlyPricesMatter())
        {
            return [.. knownCosts[..Places].Select(cost => -cost)];
        }

        return Market.Metering is null ? BetweenBounds() : NearestToCosts();
    }

    /// <summary>An answer fits unless it closes a negative cycle.</summary>
    protected override bool Join(PastAnswer answer, int place, int count)
    {
        hasStatedGap |= answer.Gap > Leeway;
        spent[place] = answer.Quote.Cost(answer.Package);
        knownCosts[place] = KnownCost(answer.Package);
        Span<double> outward = stackalloc double[count];
        Span<double> inward = stackalloc double[count];
        Connect(place, outward, inward);
        var cycle = 0.0;
        for (var other = 0; other < count; other++)
        {
            cycle = Math.Min(cycle, outward[other] + inward[other]);
        }

        // Whatever the cause of a negative cycle, the bounds that protect the member's plan alone stay as they are.
        for (var other = 0; other < count; other++)
        {
            inward[other] -= cycle;
        }

        outward[place] = inward[place] = 0;
        for (var from = 0; from < count; from++)
        {
            var row = bounds.AsSpan(from * Answers.Length, count);
            for (var to = 0; to < count; to++)
            {
                var through = inward[from] + outward[to];
                row[to] = from == place || to == place ? through : Math.Min(row[to], through);
            }

            row[from] = 0;
        }

        return cycle >= -Leeway;
    }

    /// <summary>The middle of the bounds among plain answers. Stepped answers are then valued from those.</summary>
    private double[] BetweenBounds()
    {
        int[] all = [.. Enumerable.Range(FirstPlace, Places - FirstPlace)];
        var plain = Array.FindAll(all, place => Answers[place] is not { Quote.IsStepped: true });
        var anchors = plain.Length > 0 ? plain : all;
        var values = new double[Places];
        foreach (var to in anchors)
        {
            foreach (var from in anchors)
            {
                values[to] += (Bound(from, to) - Bound(to, from)) / (2 * anchors.Length);
            }
        }

        foreach (var stepped in all.Except(anchors))
        {
            var most = anchors.Min(anchor => values[anchor] + Bound(anchor, stepped));
            var least = anchors.Max(anchor => values[anchor] - Bound(stepped, anchor));
            values[stepped] = least + (SteppedShare * (most - least));
        }

        return values;
    }

    /// <summary>The values that the known costs alone would give, moved just as far as the answers require.</summary>
    private double[] NearestToCosts()
    {
        var values = new double[Places];
        for (var to = FirstPlace; to < Places; to++)
        {
            var most = double.PositiveInfinity;
            var least = double.NegativeInfinity;
            for (var from = FirstPlace; from < Places; from++)
            {
                most = Math.Min(most, Bound(from, to) - knownCosts[from]);
                least = Math.Max(least, -Bound(to, from) - knownCosts[from]);
            }

            values[to] = (most + least) / 2;
        }

        return values;
    }

    /// <summary>On a network the meter shows what a member leaves to its supplier, so that bill is known too.</summary>
    private double KnownCost(ReadOnlySpan<double> package) => Market.Metering is { } metering && Alone is { } alone
        ? LocalFee(package) + metering.SupplierCost(alone, package)
        : LocalFee(package);

    /// <summary>Whether equal values, less the known costs, fit all of its answers.</summary>
    private bool OnlyPricesMatter()
    {
        var leeway = Leeway;
        for (var to = FirstPlace; to < Places; to++)
        {
            for (var from = FirstPlace; from < Places; from++)
            {
                if (knownCosts[from] - knownCosts[to] > Bound(from, to) + leeway)
                {
                    return false;
                }
            }
        }

        return true;
    }

    /// <summary>Finds the shortest paths from a new answer to every other place, and back.</summary>
    private void Connect(int place, Span<double> outward, Span<double> inward)
    {
        var first = FirstPlace;
        outward.Fill(double.PositiveInfinity);
        inward.Fill(double.PositiveInfinity);
        for (var next = first; next < outward.Length; next++)
        {
            if (next != place)
            {
                var there = Premium(place, next);
                var back = Premium(next, place);
                for (var other = first; other < outward.Length; other++)
                {
                    outward[other] = Math.Min(outward[other], there + Bound(next, other));
                    inward[other] = Math.Min(inward[other], Bound(other, next) + back);
                }
            }
        }

        outward[place] = inward[place] = double.PositiveInfinity;
    }

    /// <summary>The most by which one package can be worth more than another, by what that other alone shows.</summary>
    private double Premium(int from, int to)
    {
        var package = Package(to);
        if (Answers[from] is not { } answer)
        {
            return Alone!.Worth(Market.Products, package) - OfferWorth + Alone.Gap;
        }

        // Even an answer with a gap is no worse than the plan alone, whether that is traded here or with the supplier.
        var cost = answer.Quote.Cost(package);
        if (to == AlonePlace)
        {
            // Without any trade it would still pay a network's prices on its plan alone.
            var traded = Market.Plain.Products.Length;
            var withoutTrade = OfferWorth + Vectors.Dot(answer.Quote.Above.AsSpan()[traded..], package.AsSpan(traded));
            return Math.Min(cost, withoutTrade) - spent[from];
        }

        return package == answer.Package ? 0 : cost - spent[from] + answer.Gap;
    }
}
