using ClockExchange.Networks;

namespace ClockExchange.Auto;

/// <summary>
/// The auto rule's auction. A surrogate of excess demand finds the prices roughly; then the match proposes them, while probe
/// prices draw unlike offers from like members. A round at one price for all sets the clearing prices, and stepped quotes then
/// draw whole offers that fit from the members who accept no mixes.
/// </summary>
internal sealed class AutoMechanism : IMechanism
{
    private readonly Market market;
    private readonly AutoRule rule;
    private readonly SearchTuning tuning;
    private readonly StoppingTest stopping;
    private readonly Offers offers;
    private readonly Matcher matcher;
    private readonly DemandSurrogate surrogate;
    private readonly PriceSearch search;
    private readonly Probes probes;
    private readonly Fitting fitting;
    private readonly Agenda agenda;

    /// <summary>The latest round at one price for all.</summary>
    private Round? closing;

    private Allocation? awarded;

    public AutoMechanism(Market market, AutoRule rule, AuctionOptions options, SearchTuning tuning)
    {
        this.market = market;
        this.rule = rule;
        this.tuning = tuning;
        stopping = new(market, options.Tolerance ?? tuning.Tolerance, tuning.JudgesByGains);
        offers = new(market, tuning, options.MaxRounds, rule.Threads);
        matcher = market.Metering is { } metering ? new NetworkMatcher(metering, offers, tuning, rule.Seed) : new Matcher(tuning);
        surrogate = new(market);
        search = new(market, offers, matcher, tuning);
        probes = new(market, offers.Cohorts, tuning, rule.Seed);
        fitting = new(market, tuning);
        agenda = new(tuning, fitting, options.MaxRounds);
    }

    public Announcement Open() => Announce(agenda.First, OpeningPrices.For(market, rule, tuning), round: 1);

    public AuctionStatus Take(Round round, CancellationToken cancellation)
    {
        offers.Learn(round, cancellation);
        if (!round.Announcement.IsProbe)
        {
            return TakeClosing(round, cancellation);
        }

        if (round.Silent < closing?.Silent && !agenda.IsLast(round))
        {
            agenda.CloseAgain();
            return AuctionStatus.Open;
        }

        return round.Announcement.IsFitting ? TakeFitting(round, cancellation) : AuctionStatus.Open;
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
        var pricesHaveSettled = matcher.MayClose && stopping.Passes(proposal.Trade, proposal.ExpectedLoss);
        return Announce(agenda.Next(next, pricesHaveSettled), proposal.Prices, next);
    }

    public Allocation Allocate() => awarded ?? throw new InvalidOperationException("No round at one price for all has closed.");

    private Announcement Announce(AutoPhase phase, ImmutableArray<double> prices, int round)
    {
        var isCommon = phase is AutoPhase.Surrogate or AutoPhase.Closing;
        var announcement = matcher.Localise(isCommon ? new(prices) : probes.Around(prices, round), round);
        return phase == AutoPhase.Fitting ? fitting.AddSteps(announcement, agenda.IsLate(round)) : announcement;
    }

    private AuctionStatus TakeClosing(Round round, CancellationToken cancellation)
    {
        closing = round;
        var mustEnd = agenda.IsLast(round);
        if (!mustEnd && stopping.UsesEveryRound && !fitting.IsPossible)
        {
            agenda.Close(round, mixWouldDo: false);
            return AuctionStatus.Open;
        }

        var match = new ClosingMatch(market, offers, matcher, round, cancellation);
        if (mustEnd)
        {
            return Award(match.Find(awarded));
        }

        var mix = match.Relaxed();
        var mixWouldDo = stopping.Passes(mix);
        var fits = agenda.Close(round, mixWouldDo);
        fitting.Begin(mix);

        // A search among whole offers is slow, and seldom succeeds before they have been fitted.
        var isFirstFitting = fits && fitting.IsNeeded && awarded is null;
        return mixWouldDo && !isFirstFitting ? Award(match.Find(awarded)) : AuctionStatus.Open;
    }

    private AuctionStatus TakeFitting(Round round, CancellationToken cancellation)
    {
        var prices = closing ?? throw new InvalidOperationException("A fitting round must follow one at one price for all.");
        var match = new ClosingMatch(market, offers, matcher, prices, cancellation);
        var status = Award(match.Find(awarded));
        if (status == AuctionStatus.Converged || agenda.IsLast(round))
        {
            return status;
        }

        fitting.Continue(Allocate(), match.Relaxed, stopping.Negligible(Allocate()));
        var hasStalled = fitting.HasStalled && agenda.IsLate(round.Number) && !stopping.UsesEveryRound;
        return hasStalled ? AuctionStatus.Stalled : AuctionStatus.Open;
    }

    private AuctionStatus Award(Allocation allocation)
    {
        awarded = allocation;
        var anyoneAnswered = allocation.Closing.Silent < market.Members.Length;
        return anyoneAnswered && stopping.Passes(allocation) ? AuctionStatus.Converged : AuctionStatus.Open;
    }
}
