namespace ClockExchange.Auto;

/// <summary>A member's answer to one round.</summary>
/// <param name="Round">The round's number.</param>
/// <param name="Package">What it asked for. Equal packages of one member are one array.</param>
/// <param name="Quote">The prices at which it was asked.</param>
/// <param name="Gap">The most by which another package may be better for it at those prices.</param>
internal sealed record PastAnswer(int Round, double[] Package, Quote Quote, double Gap);

/// <summary>
/// One member's offers, and what the market knows of their values. Place 0 holds its plan alone, and the others an answer each.
/// </summary>
internal abstract class MemberOffers
{
    public const int AlonePlace = 0;

    /// <summary>The share of the sums involved that is put down to a member's solver and not to inconsistency.</summary>
    private const double Rounding = 1e-6;

    private readonly int member;
    private readonly double[] offer;
    private double magnitude;

    protected MemberOffers(Market market, int member, int capacity)
    {
        Market = market;
        this.member = member;
        Answers = new PastAnswer?[capacity];
        offer = Alone?.Offer(market.Products) ?? [];
        OfferWorth = Alone?.Worth(market.Products, offer) ?? 0;
    }

    public PlanAlone? Alone => Member.Alone;

    /// <summary>The first place that holds an offer.</summary>
    public int FirstPlace => Alone is null ? AlonePlace + 1 : AlonePlace;

    /// <summary>The place of its latest answer, or 0 before its first.</summary>
    public int Latest { get; private set; }

    /// <summary>Whether its answers fit no value function. From then on only its latest one counts.</summary>
    public bool IsInconsistent { get; set; }

    /// <summary>Whether it has answered a stepped quote.</summary>
    public bool WasFitted { get; private set; }

    /// <summary>Whether it is only kept from being worse off than alone, and is not credited for being moved.</summary>
    public abstract bool WaivesCredit { get; }

    protected Market Market { get; }

    protected Member Member => Market.Members[member];

    protected PastAnswer?[] Answers { get; }

    /// <summary>The number of places in use.</summary>
    protected int Places { get; private set; } = 1;

    /// <summary>What the supplier would charge for the plan alone, as far as it is offered.</summary>
    protected double OfferWorth { get; }

    /// <summary>The money by which a contradiction must show before it counts.</summary>
    protected double Leeway => Rounding * magnitude;

    public double[] Package(int place) => Answers[place]?.Package ?? offer;

    public int RoundOf(int place) => Answers[place]?.Round ?? 0;

    public double GapOf(int place) => Answers[place]?.Gap ?? 0;

    /// <summary>
    /// The most by which the package in place <paramref name="to"/> can be worth more than that in <paramref name="from"/>.
    /// </summary>
    public abstract double Bound(int from, int to);

    /// <summary>The least that a package is worth against no trade at all. It needs a plan alone.</summary>
    public double Worth(int place) => OfferWorth - Bound(place, AlonePlace);

    /// <summary>Guesses each package's value, up to a constant.</summary>
    public abstract double[] Estimates();

    /// <summary>Puts a round's answer in a place. For a silent member its latest answer stands in.</summary>
    public void Learn(Round round, int place, int places)
    {
        Places = places;
        if ((round.Answered(member) ? AnswerTo(round) : Answers[Latest]) is not { } answer)
        {
            return;
        }

        Measure(answer);
        WasFitted |= answer.Quote.IsStepped;
        if (Latest != AlonePlace && !IsInconsistent)
        {
            IsInconsistent = !Put(answer, place, places);
        }

        if (Latest == AlonePlace || IsInconsistent)
        {
            for (var each = 1; each < places; each++)
            {
                IsInconsistent |= !Put(answer, each, each + 1);
            }
        }

        Latest = place;
    }

    /// <summary>Joins the answer in a place to the first <paramref name="count"/> places, and tells whether it fits.</summary>
    protected abstract bool Join(PastAnswer answer, int place, int count);

    protected double LocalFee(ReadOnlySpan<double> package)
    {
        var fee = 0.0;
        for (var j = 0; j < package.Length; j++)
        {
            fee += Market.Products[j].LocalFee * Math.Max(0, package[j]);
        }

        return fee;
    }

    private bool Put(PastAnswer answer, int place, int count)
    {
        Answers[place] = answer;
        return Join(answer, place, count);
    }

    private PastAnswer AnswerTo(Round round) =>
        new(round.Number, Keep(round.Package(member)), round.Announcement.QuoteFor(member), round.Gap(member));

    /// <summary>Many members give the same answer again and again, and it is kept once.</summary>
    private double[] Keep(ReadOnlySpan<double> package)
    {
        for (var place = 0; place < Places; place++)
        {
            if (package.SequenceEqual(Package(place)))
            {
                return Package(place);
            }
        }

        return package.ToArray();
    }

    private void Measure(PastAnswer answer)
    {
        var prices = answer.Quote.Above;
        var limits = Member.Limits;
        var size = Math.Abs(Alone?.Worth(Market.Products, answer.Package) ?? 0) + Math.Abs(OfferWorth);
        for (var j = 0; j < prices.Length; j++)
        {
            size += Math.Abs(prices[j]) * limits.Largest(j);
        }

        magnitude = Math.Max(magnitude, size);
    }
}
