namespace ClockExchange.Auto;

/// <summary>
/// The auto rule's auction. A surrogate of excess demand finds the prices roughly; then the match proposes them, while probe
/// prices draw unlike offers from like members. A round at one price for all can close it, and the last is always such a round.
/// </summary>
internal sealed class AutoMechanism : IMechanism
{
    public const double DefaultTolerance = 0.0005;

    /// <summary>The rounds with probes between two attempts to close.</summary>
    private const int Patience = 2;

    private readonly Market market;
    private readonly AutoRule rule;
    private readonly int maxRounds;
    private readonly double tolerance;
    private readonly Pace pace;
    private readonly Offers offers;
    private readonly DemandSurrogate surrogate;
    private readonly TrustRegion region;
    private int probed;
    private Allocation? allocation;

    public AutoMechanism(Market market, AutoRule rule, AuctionOptions options)
    {
        (this.market, this.rule, pace) = (market, rule, Pace.For(market));
        (maxRounds, tolerance) = (options.MaxRounds, options.Tolerance ?? DefaultTolerance);
        (offers, surrogate, region) = (new(market, maxRounds, rule.Threads), new(market), new(market, pace.FirstRadius));
    }

    public Announcement Open()
    {
        var prices = rule.StartPrices ?? [.. market.Products.Select((_, j) => rule.StartPrice ?? PriceOfPlans(j))];
        if (prices.IsDefault || prices.Length != market.Products.Length || prices.Any(double.IsNaN))
        {
            throw new ArgumentException($"The start prices must be a number for each of the {market.Products.Length} products.");
        }

        return pace.SurrogateRounds > 0 || maxRounds == 1 ? new(market.Project(prices)) : Probe(market.Project(prices), 1);
    }

    public bool Take(Round round, CancellationToken cancellation)
    {
        offers.Learn(round, cancellation);
        (allocation, probed) = (null, round.Announcement.Probes is null ? 0 : probed + 1);
        var last = round.Number >= maxRounds;
        if (probed > 0 || (tolerance == 0 && !last))
        {
            return false;
        }

        var match = new ClosingMatch(market, offers, round, cancellation);
        allocation = last || IsGoodEnough(match.Relaxed()) ? match.Find() : null;
        return allocation is not null && round.Silent < market.Members.Length && IsGoodEnough(allocation);
    }

    public Announcement After(Round round, CancellationToken cancellation)
    {
        if (round.Number < pace.SurrogateRounds)
        {
            surrogate.Learn(round);
            return new(surrogate.Propose());
        }

        var parties = offers.Parties(_ => true, cancellation);
        var box = region.Around(round.Prices);
        var selection = MixProgram.Solve([.. parties.Select(party => party.Menu)], box, accuracy: 1e-4, cancellation);
        var prices = TrustRegion.Snap(selection.Prices, box);
        offers.Remember(parties, selection);
        region.Adapt(round.Prices, prices, leastRadius: pace.Spread(round.Number + 1));

        var trade = new Trade(market, prices, parties.Zip(selection.Weights, (party, weights) => party.Menu.Mix(weights)));
        var closing = round.Number + 1 >= maxRounds || (probed >= Patience && IsGoodEnough(trade, credits: 0));
        return closing ? new(prices) : Probe(prices, round.Number + 1);
    }

    public Allocation Allocate() =>
        allocation ?? throw new InvalidOperationException("No round at one price for all has closed.");

    /// <summary>Above the middle of the range where the plans alone buy on balance, and below it where they sell.</summary>
    private double PriceOfPlans(int product)
    {
        double[] volumes = [.. market.Members.Select(member => member.Alone?.Package[product] ?? 0)];
        var lean = volumes.Sum(Math.Abs) is > 0 and var traded ? volumes.Sum() / traded : 0;
        return market.Products[product].PriceRange.At(0.5 + (0.3 * lean));
    }

    private Announcement Probe(ImmutableArray<double> prices, int round)
    {
        var reach = pace.Spread(round) * market.Products.Average(product => product.PriceRange.Width);
        var probes = offers.Cohorts.Distinct().ToDictionary(cohort => cohort, cohort =>
        {
            var random = new SeededRandom(SeededRandom.Hash([rule.Seed, round, cohort]));
            return market.Project([.. prices.Select(price => price + random.Uniform(-reach, reach))]);
        });
        return new(prices, Array.ConvertAll(offers.Cohorts, cohort => probes[cohort]));
    }

    private bool IsGoodEnough(Allocation candidate) =>
        IsGoodEnough(Trade.Of(market, candidate), candidate.Lots.Sum(lot => lot.Credit));

    /// <summary>Compares the bound on lost welfare with what the local trade saves against the grid's prices.</summary>
    private bool IsGoodEnough(Trade trade, double credits)
    {
        // The sliver of grid trade lets a market without local trade stop too, in spite of rounding.
        double Volume(int j) => Math.Min(trade.Bought[j], trade.Sold(j)) + (1e-6 * Math.Abs(trade.Remainder[j]));
        var saved = market.Products.Select((product, j) => product.PriceRange.Width * Volume(j)).Sum();
        return tolerance > 0 && trade.Deficit + credits <= tolerance * saved;
    }
}
