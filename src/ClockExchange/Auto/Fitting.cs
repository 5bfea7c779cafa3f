using ClockExchange.Networks;

namespace ClockExchange.Auto;

/// <summary>
/// Draws whole offers that fit, by prices that step up at a target. Rounds take turns. In one, each member's target is its part
/// of the best mix, and it makes its discrete choices to come near that. In the other, the target is what would balance the
/// others' awards, and the prices are the grid's, so whatever the member gains by its answer the market gains too.
/// </summary>
internal sealed class Fitting
{
    /// <summary>After this many rounds in a row that changed nothing, both kinds have been tried in vain.</summary>
    private const int MostIdleRounds = 3;

    /// <summary>
    /// The share of its range by which a price steps either way at a target from the best mix. A longer step would make members
    /// follow the target even where that costs them more than the market gains.
    /// </summary>
    private const double StepAtMix = 0.1;

    private readonly Market market;

    /// <summary>Those who answer steps and accept no mixes.</summary>
    private readonly int[] wholeMembers;

    /// <summary>All who answer steps. A market matched in cohorts has offers enough from those who accept mixes.</summary>
    private readonly int[] allMembers;

    private Allocation? basis;
    private Allocation? bestMix;
    private double lastBound = double.PositiveInfinity;
    private bool aimsAtMix;
    private int idleRounds;

    public Fitting(Market market, SearchTuning tuning)
    {
        this.market = market;
        int[] able = [.. Enumerable.Range(0, market.Members.Length).Where(i => tuning.Fits && market.Members[i].AnswersSteps)];
        wholeMembers = Array.FindAll(able, i => !market.Members[i].AcceptsMixes);
        allMembers = market.Members.Length > Cohorts.Most ? wholeMembers : able;
    }

    public bool IsNeeded => wholeMembers.Length > 0;

    public bool IsPossible => allMembers.Length > 0;

    public bool HasStalled => idleRounds >= MostIdleRounds;

    /// <summary>Starts anew from the best mix at a closing round's prices.</summary>
    public void Begin(Allocation mix)
    {
        basis = bestMix = mix;
        aimsAtMix = true;
    }

    /// <summary>Takes the result of a fitting round, and turns to the other kind.</summary>
    /// <param name="award">The best allocation so far.</param>
    /// <param name="mix">Finds the best mix.</param>
    /// <param name="negligible">The money that counts as no gain.</param>
    public void Continue(Allocation award, Func<Allocation> mix, double negligible)
    {
        // A better offer may come with a looser proof, so any change of the bound counts.
        var bound = Trade.Of(market, award).Deficit + award.Regret;
        idleRounds = Math.Abs(bound - lastBound) <= negligible ? idleRounds + 1 : 0;
        lastBound = bound;
        aimsAtMix = !aimsAtMix;
        bestMix = aimsAtMix ? mix() : bestMix;
        basis = aimsAtMix ? bestMix : award;
    }

    /// <summary>Replaces the probes of the members to be fitted by stepped quotes.</summary>
    /// <param name="probes">The round's prices.</param>
    /// <param name="isLate">Whether even those who accept mixes may lack the offers that would fit.</param>
    public Announcement AddSteps(Announcement probes, bool isLate)
    {
        var aim = basis ?? throw new InvalidOperationException("No closing round has been held.");
        var stepsAll = !IsNeeded || (isLate && !aimsAtMix);
        var members = Array.FindAll(stepsAll ? allMembers : wholeMembers, aim.Closing.Answered);
        var crowded = market.Metering is { } metering ? new CrowdedSlots(metering, aim.Closing) : null;
        var remainder = Trade.Of(market, aim).Remainder;
        remainder = crowded?.Imbalance(remainder, Trade.Of(market, bestMix!).Remainder) ?? remainder;
        var step = aimsAtMix ? StepAtMix : 1;
        var below = Shifted(probes.Prices, -step);
        var above = Shifted(probes.Prices, step);
        double[] reach = [.. remainder.Select((_, j) => members.Sum(i => market.Members[i].Limits.Range(j)))];
        var steps = new Quote?[market.Members.Length];
        foreach (var i in members)
        {
            // Around the mix they all move at once, and share the remainder. Otherwise each is offered all of it.
            var limits = market.Members[i].Limits;
            double Share(int j) => aimsAtMix && reach[j] > 0 ? limits.Range(j) / reach[j] : 1;
            var target = aim.Allotments[i].Package.Select((volume, j) =>
                Math.Clamp(volume - (Share(j) * remainder[j]), limits.Least[j], limits.Most[j]));
            var quote = new Quote([.. target], below, above);
            steps[i] = crowded?.Place(quote, probes.Prices, probes.For(i)) ?? quote;
        }

        return probes with { Steps = steps };
    }

    private ImmutableArray<double> Shifted(ImmutableArray<double> prices, double share) =>
        market.Project([.. prices.Select((price, j) => price + (share * market.Products[j].PriceRange.Width))]);
}
