using System.Runtime.InteropServices;
using ClockExchange.Server.Billing;
using ClockExchange.Server.Record;

namespace ClockExchange.Server.Running;

/// <summary>Drives the simulator's <see cref="Auction"/> from a ledger, and words what it decides as entries.</summary>
internal sealed class Auctioneer(Ledger ledger, RuleBook rules, TimeProvider time)
{
    private Auction? auction;

    /// <summary>Closes registration or the open round. The entries must be applied before the next call.</summary>
    public Entry[] Close(CancellationToken cancellation)
    {
        if (ledger.Rounds.Count == 0)
        {
            return ledger.Seats.All(seat => seat.Bidder is null)
                ? [new Cancelled(time.GetUtcNow(), "No member registered in time.")]
                : [Announce(auction = Begin(recorded: null))];
        }

        var open = auction ??= Replay(cancellation);
        var excess = Feed(open);
        var summary = open.CloseRound(cancellation);
        var closed = new Closed(time.GetUtcNow(), summary.Number, excess, summary.ImbalanceIndex);
        if (open.Outcome is not { } outcome)
        {
            return [closed, Announce(open)];
        }

        auction = null;
        var charges = ledger.Opened.Sharing is null ? TariffBills.Charge(outcome) : [];
        return [closed, new Settled(closed.At, Describe(outcome), charges)];
    }

    private static AwardInfo Describe(Guid member, Award award) => new(
        member,
        award.Name,
        [.. award.Package],
        [.. award.Shares.Select(share => new OfferShare(share.Round, share.Weight))],
        award.Payment,
        award.Fee,
        award.Credit,
        award.ImportCharge,
        award.LocalFee);

    /// <summary>Where the hedge stands in the market, whose members are sorted by name.</summary>
    private int HedgePosition() =>
        ledger.Seats.Count(seat => seat.Bidder is not null && string.CompareOrdinal(seat.Name, Hedge.MemberName) < 0);

    /// <summary>A list in the market's order, without the hedge's entry.</summary>
    private T[] OfMembers<T>(IEnumerable<T> all)
    {
        var hedge = ledger.Hedge is null ? -1 : HedgePosition();
        return [.. all.Where((_, position) => position != hedge)];
    }

    private Announcement Recorded(Announced round)
    {
        var probes = round.Probes?.ToList();
        if (round.HedgeProbe is { } own)
        {
            probes?.Insert(HedgePosition(), own);
        }

        var steps = round.Steps?.Select(each => each?.ToQuote()).ToList();
        if (ledger.Hedge is not null)
        {
            steps?.Insert(HedgePosition(), null);
        }

        return new(
            ImmutableCollectionsMarshal.AsImmutableArray(round.Prices),
            probes?.Select(ImmutableCollectionsMarshal.AsImmutableArray).ToArray())
        {
            Steps = steps?.ToArray(),
        };
    }

    private Auction Begin(Announcement? recorded)
    {
        var procedure = ledger.Opened.Procedure;
        var bidders = ledger.Seats.Select(seat => seat.Bidder).Append(ledger.Hedge is { } hedge ? Member.Of(hedge) : null);
        return new(
            new(ledger.Products, bidders.OfType<Member>()),
            rules.Rules[procedure.Rule](procedure.Seed),
            new() { MaxRounds = procedure.Rounds, Tolerance = procedure.Tolerance },
            recorded);
    }

    /// <summary>Lets the rule learn from the closed rounds again. Every price comes from the record.</summary>
    private Auction Replay(CancellationToken cancellation)
    {
        var replayed = Begin(Recorded(ledger.Rounds[0]));
        foreach (var next in ledger.Rounds.Skip(1))
        {
            Feed(replayed);
            replayed.CloseRound(Recorded(next), cancellation);
        }

        return replayed;
    }

    /// <summary>Hands over the answers to the auction's open round, and returns their sum.</summary>
    private double[] Feed(Auction open)
    {
        var excess = new double[ledger.Products.Length];
        if (ledger.HedgeAnswer(ledger.Rounds[open.Rounds.Count]) is { } hedged)
        {
            open.Submit(HedgePosition(), hedged);
            Vectors.AddScaled(excess, 1, hedged);
        }

        foreach (var seat in ledger.Bidders)
        {
            var position = open.Market.IndexOf(seat.Name);
            if (seat.Answers.TryGetValue(open.Rounds.Count + 1, out var answer))
            {
                open.Submit(position, answer.Content.Package, answer.Content.Gap);
                Vectors.AddScaled(excess, 1, answer.Content.Package);
            }
            else
            {
                open.Pass(position);
            }
        }

        return excess;
    }

    private Announced Announce(Auction open)
    {
        var now = time.GetUtcNow();
        var probes = open.Announcement.Probes?.Select(prices => ImmutableCollectionsMarshal.AsArray(prices)!).ToArray();
        return new(
            now,
            open.Rounds.Count + 1,
            now.AddSeconds(ledger.Opened.Procedure.RoundSeconds),
            [.. open.Prices],
            probes is null ? null : OfMembers(probes),
            ledger.Hedge is null ? null : probes?[HedgePosition()],
            open.Announcement.Steps is { } steps ? OfMembers(steps.Select(quote => quote?.ToSteps())) : null);
    }

    private AuctionResult Describe(Outcome outcome) => new(
        outcome.Status == AuctionStatus.Converged ? Ending.Converged : Ending.RoundLimit,
        outcome.BestRound,
        [.. outcome.Prices],
        outcome.ImbalanceIndex,
        new([.. outcome.ExternalPackage], outcome.ExternalCost),
        outcome.WelfareLossBound,
        [.. outcome.Inconsistent],
        [.. SettlementWarnings.Of(ledger, outcome, OfMembers(outcome.Awards))],
        [.. OfMembers(outcome.Awards).Select((award, i) => Describe(ledger.Bidders[i].Id, award))],
        ledger.Hedge is null ? null : Describe(Guid.Empty, outcome.Awards[HedgePosition()]));
}
