using ClockExchange.Server.Networks;
using ClockExchange.Server.Record;
using static ClockExchange.Server.Audit.AwardChecks;

namespace ClockExchange.Server.Audit;

/// <summary>Checks the network's part of a settlement: the meters, the prices by place, their money and the power flow.</summary>
internal sealed class PlaceChecks(Ledger ledger, NetworkPlan plan, AuctionResult result)
{
    public IEnumerable<string> Check()
    {
        AwardInfo[] awards = result.Hedge is { } hedge ? [.. result.Members, hedge] : result.Members;
        if (result.Network is not { } recorded || awards.Any(award => award.Network is null))
        {
            yield return "the settlement leaves the network out";
            yield break;
        }

        foreach (var (seat, award) in ledger.Bidders.Zip(result.Members))
        {
            if (Objection(seat, award, award.Network!) is { } objection)
            {
                yield return $"{seat.Name}: {objection}";
            }
        }

        var collected = result.Members.Sum(award => award.Network!.Charge);
        var refunded = result.Members.Sum(award => award.Network!.Refund);
        if (!Agree(collected, refunded, scale: result.Members.Sum(award => Math.Abs(award.Network!.Charge))))
        {
            yield return Invariant($"the network's prices collect {collected:G10}, but {refunded:G10} goes back to the members");
        }

        var network = new AuctionNetwork(ledger, plan);
        foreach (var (one, other) in Neighbours(network).Where(pair => !Agree(pair.One.Network!.Prices, pair.Other.Network!.Prices)))
        {
            yield return $"{one.Name} and {other.Name} are at the same place, but have different prices";
        }

        var flow = network.Read(result.Members);
        if (!Agree(Figures(flow), Figures(recorded)) || (flow.Breaches is []) == (result.Status == Ending.Overloaded))
        {
            yield return "the loadings, voltages or status on record are not those of the awarded meters";
        }
    }

    private static double[] Figures(NetworkOutcome flow)
    {
        double?[] extremes = [flow.TransformerLoading, flow.LineLoading, flow.GroupLoading, flow.LeastVoltage, flow.MostVoltage];
        return [flow.OverloadedHours, .. extremes.Select(value => value ?? -1), .. flow.Breaches.Select(breach => breach.Value).Order()];
    }

    private string? Objection(Seat seat, AwardInfo award, PlaceAward place)
    {
        if (!place.Prices.SequenceEqual(ledger.Rounds[result.BestRound - 1].NetworkPrices!.Members[seat.Position]))
        {
            return $"its network prices are not those that it was asked at in round {result.BestRound}";
        }

        if (!Agree(AwardedMeter(seat, award), place.Meter))
        {
            return "its meter is not what its offers add up to";
        }

        if (!Agree([award.Shares is [] ? 0 : Vectors.Dot(place.Prices, place.Meter)], [place.Charge]))
        {
            return "its charge is not its meter's flow at its network prices";
        }

        var balance = place.Charge - place.Refund;
        var booked = Math.Clamp(balance, -Math.Abs(award.Credit), Math.Abs(award.Fee));
        return Agree([balance], [booked]) ? null : "the balance of its charge and refund is missing from its fee or credit";
    }

    private double[] AwardedMeter(Seat seat, AwardInfo award)
    {
        var mix = new double[ledger.Opened.Delivery.Slots];
        foreach (var (round, weight) in award.Shares is [] ? [new(Round: 0, Weight: 1)] : award.Shares)
        {
            var offer = seat.Answers.GetValueOrDefault(round)?.Content;
            Vectors.AddScaled(mix, weight, offer is null ? ledger.FlowAlone(seat) : ledger.MeterOf(offer));
        }

        return mix;
    }

    /// <summary>
    /// Pairs of members on one node and behind the same groups. Below a power factor of 1 there are none, since a kWh that is
    /// taken then loads the network otherwise than one that is fed in.
    /// </summary>
    private IEnumerable<(AwardInfo One, AwardInfo Other)> Neighbours(AuctionNetwork network)
    {
        var terms = network.Terms;
        var groups = terms.Groups.SelectMany((group, g) => group.Members.Select(name => (Name: name, Group: g)))
            .ToLookup(each => each.Name, each => each.Group);
        return from award in terms.PowerFactor == 1 ? result.Members : []
               group award by (terms.Buses[award.Name]?.Node, string.Join(',', groups[award.Name])) into place
               from other in place.Skip(1)
               select (place.First(), other);
    }
}
