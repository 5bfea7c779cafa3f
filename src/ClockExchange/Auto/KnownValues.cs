namespace ClockExchange.Auto;

/// <summary>
/// The offers of a member that cares only for cost. They are all worth the same, less the local fee, and each answer is checked
/// against that.
/// </summary>
internal sealed class KnownValues : MemberOffers
{
    private readonly double[] values;

    public KnownValues(Market market, int member, int capacity)
        : base(market, member, capacity)
    {
        values = new double[capacity];
        values[AlonePlace] = -LocalFee(Package(AlonePlace));
    }

    public override bool WaivesCredit => true;

    /// <summary>Where its own tariff can beat the market's price, a member's bill is more than the market can see.</summary>
    public static bool ApplyTo(Member member, ImmutableArray<Product> products) =>
        member.CaresOnlyForCost && member.Alone?.CanBeat(products) != true;

    public override double Bound(int from, int to) => values[to] - values[from];

    public override double[] Estimates() => values[..Places];

    protected override bool Join(PastAnswer answer, int place, int count)
    {
        values[place] = -LocalFee(answer.Package);
        for (var other = FirstPlace; other < count; other++)
        {
            if (Package(other) != answer.Package && (Beats(other, place) || Beats(place, other)))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Whether an offer would have served the member better than the one that it chose.</summary>
    private bool Beats(int rival, int chosen)
    {
        if (Answers[chosen] is not { } answer)
        {
            var dearer = Alone!.Worth(Market.Products, Package(rival)) - OfferWorth;
            return Bound(chosen, rival) > dearer + Alone.Gap + Leeway;
        }

        var gap = rival == AlonePlace ? 0 : answer.Gap;
        return Bound(chosen, rival) > answer.Quote.Cost(Package(rival)) - answer.Quote.Cost(answer.Package) + gap + Leeway;
    }
}
