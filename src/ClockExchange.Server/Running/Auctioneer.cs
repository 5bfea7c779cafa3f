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
            return ledger.Awaited == ledger.Seats.Length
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
        return [closed, new Settled(closed.At, Describe(outcome), Bills.Charge(outcome))];
    }

    private static Announcement Recorded(Announced round) => new(
        ImmutableCollectionsMarshal.AsImmutableArray(round.Prices),
        round.Probes?.Select(ImmutableCollectionsMarshal.AsImmutableArray).ToArray());

    private Auction Begin(Announcement? recorded)
    {
        var procedure = ledger.Opened.Procedure;
        return new(
            new(ledger.Products, ledger.Seats.Select(seat => seat.Bidder).OfType<Member>()),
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
        foreach (var seat in ledger.Bidders)
        {
            if (seat.Answers.TryGetValue(open.Rounds.Count + 1, out var answer))
            {
                open.Submit(seat.Position, answer.Content);
                Vectors.AddScaled(excess, 1, answer.Content);
            }
            else
            {
                open.Pass(seat.Position);
            }
        }

        return excess;
    }

    private Announced Announce(Auction open)
    {
        var now = time.GetUtcNow();
        return new(
            now,
            open.Rounds.Count + 1,
            now.AddSeconds(ledger.Opened.Procedure.RoundSeconds),
            [.. open.Prices],
            open.Announcement.Probes?.Select(prices => ImmutableCollectionsMarshal.AsArray(prices)!).ToArray());
    }

    private AuctionResult Describe(Outcome outcome) => new(
        outcome.Status == AuctionStatus.Converged ? Ending.Converged : Ending.RoundLimit,
        outcome.BestRound,
        [.. outcome.Prices],
        outcome.ImbalanceIndex,
        new([.. outcome.ExternalPackage], outcome.ExternalCost),
        outcome.WelfareLossBound,
        [.. outcome.Inconsistent],
        [.. SettlementWarnings.Of(ledger, outcome)],
        [
            .. outcome.Awards.Select((award, i) => new AwardInfo(
                ledger.Bidders[i].Id,
                award.Name,
                [.. award.Package],
                [.. award.Shares.Select(share => new OfferShare(share.Round, share.Weight))],
                award.Payment,
                award.Fee,
                award.Credit,
                award.ImportCharge,
                award.LocalFee)),
        ]);
}
