using ClockExchange.Network;
using ClockExchange.Networks;
using ClockExchange.Server.Record;

namespace ClockExchange.Server.Networks;

/// <summary>The network of an auction whose registration has closed. Those who do not bid load it as they are expected to.</summary>
internal sealed class AuctionNetwork
{
    private const int MostBreaches = 100;

    private readonly Ledger ledger;

    /// <exception cref="Series.InputException">The feeder on record is damaged, or lacks a bus.</exception>
    public AuctionNetwork(Ledger ledger, NetworkPlan plan)
    {
        this.ledger = ledger;
        var absent = ledger.Seats.Zip(plan.Places)
            .Where(each => each.First.Bidder is null && each.Second.Expected is not null)
            .ToDictionary(each => each.First.Name, each => each.Second.Expected!);
        Terms = plan.ToTerms(ledger.Opened.Delivery, ledger.Opened.Members).Beside(absent);
    }

    public NetworkTerms Terms { get; }

    public static PlaceAward Describe(NetworkAward award) => new([.. award.Meter], [.. award.Prices], award.Charge, award.Refund);

    /// <summary>The same market, with the meters' flows after its products.</summary>
    public Market Carry(Market plain) =>
        new ClockExchange.Networks.Metering(plain, new NetworkDay(Terms, plain.Members.Select(member => member.Name))).Market;

    /// <summary>What the members' awarded meters do to the network, by its AC flow.</summary>
    public NetworkOutcome Read(AwardInfo[] awards)
    {
        var state = Terms.Read(awards.ToDictionary(award => award.Name, award => award.Network!.Meter));
        var overview = state.Overview;
        return new(
            overview.OverloadedHours,
            overview.Transformer?.Value,
            overview.Line?.Value,
            overview.Group?.Value,
            overview.LeastVoltage?.Value,
            overview.MostVoltage?.Value,
            [.. state.Breaches.Take(MostBreaches).Select(each => new BreachInfo(each.Gauge.Label, each.Slot + 1, each.Value, each.Limit))]);
    }

    /// <summary>What the operator should know of the result.</summary>
    public IEnumerable<string> Warnings(NetworkOutcome flow, AuctionStatus status)
    {
        if (flow.Breaches is [var worst, ..])
        {
            yield return Invariant($"No awards were found that fit the network. It is overloaded for {flow.OverloadedHours:0.##} h, ")
                + Invariant($"and worst at {worst.Element} in slot {worst.Slot}, with {worst.Value:F3} against a limit of {worst.Limit}.");
        }
        else if (status == AuctionStatus.Overloaded)
        {
            yield return "The awards fit the network, but leave less than its margin for forecast error.";
        }

        if (ledger.Bidders.Count(seat => seat is { StatesMeter: false, Bidder.Alone: not null }) is > 0 and var unseen)
        {
            yield return $"The network does not see what members buy from their own suppliers if their agents state no meter. "
                + $"That concerns {unseen} of them.";
        }
    }
}
