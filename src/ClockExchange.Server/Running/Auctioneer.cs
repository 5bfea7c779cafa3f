using System.Runtime.InteropServices;
using ClockExchange.Server.Billing;
using ClockExchange.Server.Networks;
using ClockExchange.Server.Record;

namespace ClockExchange.Server.Running;

/// <summary>Drives the simulator's <see cref="Auction"/> from a ledger, and words what it decides as entries.</summary>
internal sealed class Auctioneer(Ledger ledger, RuleBook rules, TimeProvider time)
{
    private Auction? auction;
    private AuctionNetwork? network;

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
        return [closed, new Settled(closed.At, WithFlow(Describe(outcome), outcome.Status), charges)];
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
        award.LocalFee,
        award.Network is { } place ? AuctionNetwork.Describe(place) : null);

    /// <summary>Where the hedge stands in the market, whose members are sorted by name.</summary>
    private int HedgePosition() =>
        ledger.Seats.Count(seat => seat.Bidder is not null && string.CompareOrdinal(seat.Name, Hedge.MemberName) < 0);

    /// <summary>A list in the market's order, without the hedge's entry.</summary>
    private T[] OfMembers<T>(IEnumerable<T> all)
    {
        var hedge = ledger.Hedge is null ? -1 : HedgePosition();
        return [.. all.Where((_, position) => position != hedge)];
    }

    /// <summary>The reverse of <see cref="OfMembers"/>.</summary>
    private T[] WithHedge<T>(T[] members, T hedge)
    {
        var position = HedgePosition();
        return ledger.Hedge is null ? members : [.. members[..position], hedge, .. members[position..]];
    }

    private Announcement Recorded(Announced round)
    {
        var probes = round.Probes is { } asked ? WithHedge(asked, round.HedgeProbe!) : null;
        var plain = new Announcement(
            ImmutableCollectionsMarshal.AsImmutableArray(round.Prices),
            probes?.Select(ImmutableCollectionsMarshal.AsImmutableArray).ToArray())
        {
            Steps = round.Steps is { } steps ? WithHedge(Array.ConvertAll(steps, each => each?.ToQuote()), null) : null,
        };
        return round.NetworkPrices is { } placed ? new PlacedAnnouncement(plain, WithHedge(placed.Members, placed.Hedge!)).Join() : plain;
    }

    private Auction Begin(Announcement? recorded)
    {
        var procedure = ledger.Opened.Procedure;
        var bidders = ledger.Seats.Select(seat => seat.Bidder).Append(ledger.Hedge is { } hedge ? Member.Of(hedge) : null);
        var market = new Market(ledger.Products, bidders.OfType<Member>());
        network = ledger.Opened.Network is { } plan ? new(ledger, plan) : null;
        return new(
            network?.Carry(market) ?? market,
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
            Submit(open, HedgePosition(), new(hedged));
            Vectors.AddScaled(excess, 1, hedged);
        }

        foreach (var seat in ledger.Bidders)
        {
            var position = open.Market.IndexOf(seat.Name);
            if (seat.Answers.TryGetValue(open.Rounds.Count + 1, out var answer))
            {
                Submit(open, position, answer.Content);
                Vectors.AddScaled(excess, 1, answer.Content.Package);
            }
            else
            {
                open.Pass(position);
            }
        }

        return excess;
    }

    private void Submit(Auction open, int position, Answer answer)
    {
        var package = open.Market.Metering?.Join(position, answer.Package, ledger.MeterOf(answer)) ?? answer.Package;
        open.Submit(position, package, answer.Gap);
    }

    private Announced Announce(Auction open)
    {
        var now = time.GetUtcNow();
        var placed = open.Market.Metering is { } metering ? PlacedAnnouncement.Split(open.Announcement, metering.First) : null;
        var plain = placed?.Plain ?? open.Announcement;
        var probes = plain.Probes?.Select(prices => ImmutableCollectionsMarshal.AsArray(prices)!).ToArray();
        return new(
            now,
            open.Rounds.Count + 1,
            now.AddSeconds(ledger.Opened.Procedure.RoundSeconds),
            [.. plain.Prices],
            probes is null ? null : OfMembers(probes),
            ledger.Hedge is null ? null : probes?[HedgePosition()],
            plain.Steps is { } steps ? OfMembers(steps.Select(quote => quote?.ToSteps())) : null,
            placed?.Places is { } places ? new(OfMembers(places), ledger.Hedge is null ? null : places[HedgePosition()]) : null);
    }

    private AuctionResult WithFlow(AuctionResult result, AuctionStatus status) => network?.Read(result.Members) is not { } flow
        ? result
        : result with
        {
            Status = flow.Breaches is [] ? result.Status : Ending.Overloaded,
            Warnings = [.. network.Warnings(flow, status), .. result.Warnings],
            Network = flow,
        };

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
