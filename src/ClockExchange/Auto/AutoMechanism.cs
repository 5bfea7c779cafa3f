using ClockExchange.Networks;

namespace ClockExchange.Auto;

/// <summary>
/// The auto rule's auction, in the phases that docs/mechanism.md describes. Opening rounds find the prices roughly. Probing rounds
/// refine them, and draw unlike offers from like members. A closing round sets the clearing prices. Fitting rounds then draw
/// whole offers that fit from the members who accept no mixes.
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
    private readonly ProvisionalResult result;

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
        result = new(market, offers, matcher);
    }

    public Announcement Open() => Announce(agenda.First, OpeningPrices.For(market, rule, tuning), round: 1);

    public AuctionStatus Take(Round round, CancellationToken cancellation)
    {
        offers.Learn(round, cancellation);
        return agenda.PhaseOf(round) switch
        {
            AutoPhase.Opening or AutoPhase.Closing => TakeClosing(round, cancellation),
            _ when result.MissesMembersOf(round) && !agenda.IsLast(round) => CloseAgain(),
            AutoPhase.Fitting => TakeFitting(round, cancellation),
            _ => AuctionStatus.Open,
        };
    }

    public Announcement After(Round round, CancellationToken cancellation)
    {
        var next = round.Number + 1;
        if (agenda.IsOpening(next))
        {
            surrogate.Learn(round);
            return Announce(AutoPhase.Opening, surrogate.Propose(), next);
        }

        var proposal = search.Propose(round, cancellation);
        var pricesHaveSettled = matcher.MayClose && stopping.Passes(proposal.Trade, proposal.ExpectedLoss);
        return Announce(agenda.Next(next, pricesHaveSettled), proposal.Prices, next);
    }

    public Allocation Allocate() => result.Awards;

    private Announcement Announce(AutoPhase phase, ImmutableArray<double> prices, int round)
    {
        Announcement Probing() => matcher.Localise(probes.Around(prices, round), round);
        return phase switch
        {
            AutoPhase.Probing => Probing(),
            AutoPhase.Fitting => fitting.AddSteps(Probing(), agenda.IsLate(round)),
            _ => matcher.Localise(new(prices), round),
        };
    }

    private AuctionStatus TakeClosing(Round round, CancellationToken cancellation)
    {
        result.CloseAt(round);
        if (agenda.IsLast(round))
        {
            return Award(result.Match(cancellation));
        }

        if (stopping.UsesEveryRound && !fitting.IsPossible)
        {
            agenda.Close(round, mixWouldDo: false);
            return AuctionStatus.Open;
        }

        var match = result.Match(cancellation);
        var mix = match.Relaxed();
        var mixWouldDo = stopping.Passes(mix);
        var fittingFollows = agenda.Close(round, mixWouldDo);
        if (fittingFollows)
        {
            fitting.Begin(mix);
        }

        // A search among whole offers is slow, and seldom succeeds before they have been fitted.
        var awaitsFitting = fittingFollows && fitting.IsNeeded && !result.HasAwards;
        return mixWouldDo && !awaitsFitting ? Award(match) : AuctionStatus.Open;
    }

    private AuctionStatus TakeFitting(Round round, CancellationToken cancellation)
    {
        var match = result.Match(cancellation);
        var status = Award(match);
        if (status == AuctionStatus.Converged || agenda.IsLast(round))
        {
            return status;
        }

        fitting.Continue(result.Awards, match.Relaxed, stopping.Negligible(result.Awards));
        var hasStalled = fitting.HasStalled && agenda.IsLate(round.Number) && !stopping.UsesEveryRound;
        return hasStalled ? AuctionStatus.Stalled : AuctionStatus.Open;
    }

    /// <summary>Those who missed the closing round would get nothing, so it is held again now that they are back.</summary>
    private AuctionStatus CloseAgain()
    {
        agenda.AllowClosing();
        return AuctionStatus.Open;
    }

    private AuctionStatus Award(ClosingMatch match)
    {
        result.Improve(match);
        var anyoneAnswered = result.Awards.Closing.Silent < market.Members.Length;
        return anyoneAnswered && stopping.Passes(result.Awards) ? AuctionStatus.Converged : AuctionStatus.Open;
    }
}
