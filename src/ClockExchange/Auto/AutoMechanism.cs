using static ClockExchange.Auto.Knobs;

namespace ClockExchange.Auto;

/// <summary>
/// The auto rule's auction. A surrogate of excess demand finds the prices roughly; then the match proposes them, while probe
/// prices draw unlike offers from like members. A round at one price for all can close it, and the last is always such a round.
/// </summary>
internal sealed class AutoMechanism : IMechanism
{
    public const double DefaultTolerance = 0.0005;

    private readonly Market market;
    private readonly AutoRule rule;
    private readonly int maxRounds;
    private readonly double tolerance;
    private readonly Offers offers;
    private readonly DemandSurrogate surrogate;
    private readonly TrustRegion region;
    private readonly int surrogateRounds;
    private double spread;
    private int sinceCommon;
    private Allocation? allocation;

    public AutoMechanism(Market market, AutoRule rule, AuctionOptions options)
    {
        (this.market, this.rule, maxRounds, tolerance) = (market, rule, options.MaxRounds, options.Tolerance ?? DefaultTolerance);
        (offers, surrogate) = (new(market, maxRounds, rule.Threads), new(market));

        // Homes' summed answers jump too much to be learned, and their plans alone already tell where prices lie.
        var homes = 2 * market.Members.Count(member => member.Alone is not null) > market.Members.Length;
        surrogateRounds = homes ? 0 : (int)K("srounds", 5);
        region = new(market, homes ? K("box", 0.12) : K("pbox", 0.03));
        spread = homes ? K("spread", 0.08) : K("pspread", 0.03);
    }

    public Announcement Open()
    {
        if (rule.StartPrices is { } given && (given.Length != market.Products.Length || given.Any(double.IsNaN)))
        {
            throw new ArgumentException($"The start prices must be a number for each of the {market.Products.Length} products.");
        }

        var prices = market.Project(rule.StartPrices ?? (rule.StartPrice is { } flat ? [.. market.Products.Select(_ => flat)] : PricesOfPlans()));
        return surrogateRounds > 0 || maxRounds == 1 ? new(prices) : Probe(prices, 1);
    }

    public bool Take(Round round, CancellationToken cancellation)
    {
        offers.Learn(round, cancellation);
        allocation = null;
        var last = round.Number >= maxRounds;
        if (round.Announcement.Probes is not null || (tolerance == 0 && !last))
        {
            return false;
        }

        var match = new ClosingMatch(market, offers, round, cancellation);
        allocation = last || IsGoodEnough(match.Relaxed()) ? match.Find() : null;
        return allocation is not null && round.Silent < market.Members.Length && IsGoodEnough(allocation);
    }

    public Announcement After(Round round, CancellationToken cancellation)
    {
        if (round.Number < surrogateRounds)
        {
            surrogate.Learn(round);
            return new(surrogate.Propose());
        }

        var parties = offers.Parties(_ => true, cancellation);
        Menu[] menus = [.. parties.Select(party => party.Menu)];
        var box = region.Around(round.Prices);
        var selection = MixProgram.Solve(menus, box, K("acc", 1e-4), cancellation);
        offers.Remember(parties, selection);

        // The interior point stops just short of an end, where a price must lie exactly for the grid to take a remainder for free.
        ImmutableArray<double> prices = [.. selection.Prices.Select((price, j) => box[j].Share(price) switch
        {
            < 0.02 => box[j].Low,
            > 0.98 => box[j].High,
            _ => price,
        })];
        region.Adapt(round.Prices, prices, K("floor", 1) * spread);
        sinceCommon = round.Announcement.Probes is null ? 0 : sinceCommon + 1;
        var mayClose = sinceCommon >= K("between", 2) && IsGoodEnough(new Trade(market, prices, Lots(menus, selection)), credits: 0);
        return mayClose || round.Number + 1 >= maxRounds ? new(prices) : Probe(prices, round.Number + 1);
    }

    public Allocation Allocate() => allocation ?? throw new InvalidOperationException("No round at one price for all has closed.");

    /// <summary>Higher where the plans alone buy on balance, and lower where they sell.</summary>
    private ImmutableArray<double> PricesOfPlans() => [.. market.Products.Select((product, j) =>
    {
        var (net, traded) = (market.Members.Sum(member => member.Alone?.Package[j] ?? 0), market.Members.Sum(member => Math.Abs(member.Alone?.Package[j] ?? 0)));
        return product.PriceRange.At(traded > 0 ? 0.5 + (K("lean", 0.3) * net / traded) : 0.5);
    })];

    private Announcement Probe(ImmutableArray<double> prices, int round)
    {
        var width = spread * market.Products.Average(product => product.PriceRange.Width);
        var own = K("own", 0);
        spread *= surrogateRounds == 0 ? K("decay", 0.85) : K("pdecay", 0.95);
        var probes = offers.Cohorts.Distinct().ToDictionary(cohort => cohort, cohort =>
        {
            var random = new SeededRandom(SeededRandom.Hash([rule.Seed, round, cohort]));
            return market.Project([.. prices.Select((price, j) => price + ((width + (own * region.Radius(j) * market.Products[j].PriceRange.Width)) * random.Uniform(-1, 1)))]);
        });
        return new(prices, Array.ConvertAll(offers.Cohorts, cohort => probes[cohort]));
    }

    private static IEnumerable<double[]> Lots(Menu[] menus, Selection selection) => menus.Zip(selection.Weights, (menu, weights) => menu.Mix(weights));

    private bool IsGoodEnough(Allocation candidate) => IsGoodEnough(Trade.Of(market, candidate), candidate.Lots.Sum(lot => lot.Credit));

    /// <summary>Compares the bound on lost welfare with what the local trade saves against the grid's prices.</summary>
    private bool IsGoodEnough(Trade trade, double credits)
    {
        // The sliver of grid trade lets a market without local trade stop too, in spite of rounding.
        var saved = market.Products
            .Select((product, j) => product.PriceRange.Width * (Math.Min(trade.Bought[j], trade.Sold(j)) + (1e-6 * Math.Abs(trade.Remainder[j]))))
            .Sum();
        return tolerance > 0 && trade.Deficit + credits <= tolerance * saved;
    }
}
