namespace ClockExchange.Auto;

/// <summary>
/// What one member's answers prove about its values. It preferred x to any y at x's prices λ, so v(y) − v(x) ≤ λ·(y − x), and
/// shortest paths through these bounds tighten them (Afriat). Place 0 holds its plan alone, and the others an answer each.
/// </summary>
internal sealed class RevealedValues
{
    public const int AlonePlace = 0;

    /// <summary>The share of the sums involved that is put down to a member's solver and not to inconsistency.</summary>
    private const double Rounding = 1e-6;

    private readonly Market market;
    private readonly int member;
    private readonly Round?[] sources;
    private readonly double[] bounds;
    private readonly double[] spent;
    private readonly double[] localFees;
    private readonly double[] offer;
    private readonly double offerWorth;
    private double magnitude;
    private int places = 1;

    public RevealedValues(Market market, int member, int capacity)
    {
        this.market = market;
        this.member = member;
        sources = new Round?[capacity];
        bounds = new double[capacity * capacity];
        spent = new double[capacity];
        localFees = new double[capacity];
        offer = Alone?.Offer(market.Products) ?? [];
        offerWorth = Alone?.Worth(market.Products, offer) ?? 0;
        localFees[AlonePlace] = LocalFee(offer);
    }

    public PlanAlone? Alone => market.Members[member].Alone;

    /// <summary>The first place that holds an offer.</summary>
    public int FirstPlace => Alone is null ? AlonePlace + 1 : AlonePlace;

    /// <summary>The place of its latest answer, or 0 before its first.</summary>
    public int Latest { get; private set; }

    /// <summary>Whether its answers fit no value function. From then on only its latest one counts.</summary>
    public bool IsInconsistent { get; private set; }

    public ReadOnlySpan<double> Package(int place) => sources[place] is { } round ? round.Package(member) : offer;

    public int RoundOf(int place) => sources[place]?.Number ?? 0;

    /// <summary>
    /// The most by which the package in place <paramref name="to"/> can be worth more than that in <paramref name="from"/>.
    /// </summary>
    public double Bound(int from, int to) => bounds[(from * sources.Length) + to];

    /// <summary>The least that a package is worth against no trade at all. It needs a plan alone.</summary>
    public double Worth(int place) => offerWorth - Bound(place, AlonePlace);

    /// <summary>Puts a round's answer in a place. For a silent member its latest answer stands in.</summary>
    public void Learn(Round round, int place)
    {
        places = Math.Max(places, place + 1);
        if ((round.Answered(member) ? round : sources[Latest]) is not { } source)
        {
            return;
        }

        if (Latest == AlonePlace || IsInconsistent || !Insert(source, place, places))
        {
            IsInconsistent |= Latest != AlonePlace;
            for (var each = 1; each < places; each++)
            {
                IsInconsistent |= !Insert(source, each, each + 1);
            }
        }

        Latest = place;
    }

    /// <summary>Guesses each package's value, up to a constant.</summary>
    public double[] Estimates()
    {
        var first = FirstPlace;
        var values = new double[places];
        var onlyPricesMatter = true;
        for (var to = first; to < places; to++)
        {
            for (var from = first; from < places; from++)
            {
                values[to] += (Bound(from, to) - Bound(to, from)) / (2 * (places - first));
                onlyPricesMatter &= localFees[from] - localFees[to] <= Bound(from, to) + (Rounding * magnitude);
            }
        }

        // Many homes need their energy in any case, and care only for what it costs. The simplest values that fit are then right.
        return onlyPricesMatter ? [.. localFees[..places].Select(fee => -fee)] : values;
    }

    /// <summary>
    /// Joins an answer to the first <paramref name="count"/> places. It returns false if that closes a negative cycle.
    /// </summary>
    private bool Insert(Round source, int place, int count)
    {
        sources[place] = source;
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
            var row = bounds.AsSpan(from * sources.Length, count);
            for (var to = 0; to < count; to++)
            {
                var through = inward[from] + outward[to];
                row[to] = from == place || to == place ? through : Math.Min(row[to], through);
            }

            row[from] = 0;
        }

        return cycle >= -Rounding * magnitude;
    }

    /// <summary>Finds the shortest paths from a new answer to every other place, and back.</summary>
    private void Connect(int place, Span<double> outward, Span<double> inward)
    {
        var package = Package(place);
        var prices = Prices(place);
        spent[place] = Vectors.Dot(prices, package);
        localFees[place] = LocalFee(package);
        var worth = Alone?.Worth(market.Products, package) ?? 0;
        var size = Math.Abs(worth) + Math.Abs(offerWorth);
        for (var j = 0; j < prices.Length; j++)
        {
            size += Math.Abs(prices[j]) * market.Members[member].Limits.Largest(j);
        }

        magnitude = Math.Max(magnitude, size);

        // Without any trade it would still pay the network's prices on its plan alone.
        var traded = market.Plain.Products.Length;
        var withoutTrade = offerWorth + (Alone is null ? 0 : Vectors.Dot(prices[traded..], offer.AsSpan(traded)));
        outward.Fill(double.PositiveInfinity);
        inward.Fill(double.PositiveInfinity);
        for (var next = FirstPlace; next < outward.Length; next++)
        {
            if (next != place)
            {
                var (there, back) = next == AlonePlace
                    ? (Math.Min(Vectors.Dot(prices, offer), withoutTrade) - spent[place], worth - offerWorth)
                    : (Vectors.Dot(prices, Package(next)) - spent[place], Vectors.Dot(Prices(next), package) - spent[next]);
                for (var other = FirstPlace; other < outward.Length; other++)
                {
                    outward[other] = Math.Min(outward[other], there + Bound(next, other));
                    inward[other] = Math.Min(inward[other], Bound(other, next) + back);
                }
            }
        }

        outward[place] = inward[place] = double.PositiveInfinity;
    }

    private ReadOnlySpan<double> Prices(int place) => sources[place]!.Announcement.For(member).AsSpan();

    private double LocalFee(ReadOnlySpan<double> package)
    {
        var fee = 0.0;
        for (var j = 0; j < package.Length; j++)
        {
            fee += market.Products[j].LocalFee * Math.Max(0, package[j]);
        }

        return fee;
    }
}
