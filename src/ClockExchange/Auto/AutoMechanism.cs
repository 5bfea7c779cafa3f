using ClockExchange.Networks;

namespace ClockExchange.Auto;

/// <summary>
/// The auto rule's auction. A surrogate of excess demand finds the prices roughly; then the match proposes them, while probe
/// prices draw unlike offers from like members. A round at one price for all can close it, and the last is always such a round.
/// </summary>
internal sealed class AutoMechanism : IMechanism
{
    /// <summary>A closing round draws few new offers, so this many rounds with probes lie between two of them.</summary>
    private const int ProbesBetweenClosings = 2;

    private readonly Market market;
    private readonly AutoRule rule;
    private readonly int lastRound;
    private readonly SearchTuning tuning;
    private readonly StoppingTest stopping;
    private readonly Offers offers;
    private readonly Matcher matcher;
    private readonly DemandSurrogate surrogate;
    private readonly PriceSearch search;
    private readonly Probes probes;
    private int earliestClosing = ProbesBetweenClosings + 1;
    private Allocation? awarded;

    public AutoMechanism(Market market, AutoRule rule, AuctionOptions options)
    {
        this.market = market;
        this.rule = rule;
        lastRound = options.MaxRounds;
        tuning = SearchTuning.For(market);
        stopping = new(market, options.Tolerance ?? StoppingTest.DefaultTolerance);
        offers = new(market, lastRound, rule.Threads);
        matcher = market.Metering is { } metering ? new NetworkMatcher(metering, offers, tuning, rule.Seed) : new Matcher();
        surrogate = new(market);
        search = new(market, offers, matcher, tuning);
        probes = new(market, offers.Cohorts, tuning, rule.Seed);
    }

    public Announcement Open() => Announce(FirstPhase(), OpeningPrices.For(market, rule), round: 1);

    public bool Take(Round round, CancellationToken cancellation)
    {
        offers.Learn(round, cancellation);
        if (round.Announcement.IsProbe)
        {
            return false;
        }

        earliestClosing = round.Number + ProbesBetweenClosings + 1;
        return TryToClose(round, cancellation);
    }

    public Announcement After(Round round, CancellationToken cancellation)
    {
        var next = round.Number + 1;
        if (next <= tuning.SurrogateRounds)
        {
            surrogate.Learn(round);
            return Announce(AutoPhase.Surrogate, surrogate.Propose(), next);
        }

        var proposal = search.Propose(round, cancellation);
        return Announce(PhaseOf(next, proposal), proposal.Prices, next);
    }

    public Allocation Allocate() => awarded ?? throw new InvalidOperationException("No round at one price for all has closed.");

    private AutoPhase FirstPhase()
    {
        if (tuning.SurrogateRounds > 0)
        {
            return AutoPhase.Surrogate;
        }

        return lastRound == 1 ? AutoPhase.Closing : AutoPhase.Probing;
    }

    private AutoPhase PhaseOf(int round, Proposal proposal)
    {
        var mayBalance = round >= earliestClosing && matcher.MayClose && stopping.Passes(proposal.Trade, credits: 0);
        return mayBalance || round >= lastRound ? AutoPhase.Closing : AutoPhase.Probing;
    }

    private Announcement Announce(AutoPhase phase, ImmutableArray<double> prices, int round) =>
        matcher.Localise(phase == AutoPhase.Probing ? probes.Around(prices, round) : new(prices), round);

    /// <summary>Seeks the awards if the auction may end with this round, and tells whether they are good enough.</summary>
    private bool TryToClose(Round round, CancellationToken cancellation)
    {
        var mustEnd = round.Number >= lastRound;
        if (!mustEnd && stopping.UsesEveryRound)
        {
            return false;
        }

        var match = new ClosingMatch(market, offers, matcher, round, cancellation);
        if (!mustEnd && !stopping.Passes(match.Relaxed()))
        {
            return false;
        }

        awarded = match.Find();
        return round.Silent < market.Members.Length && stopping.Passes(awarded);
    }
}
