namespace ClockExchange.Networks;

/// <summary>
/// Settles a market on a network. Each member pays the network's prices on its meter's flow, and all of that goes back: first
/// what its plan alone would have paid, which rewards giving way, and then an equal share of the rest. If the first is more than
/// was collected, the lack comes out of the members' proven gains, and past those out of the rewards.
/// </summary>
internal sealed class NetworkSettlement(Metering metering, Allocation allocation)
{
    private IEnumerable<int> Members => Enumerable.Range(0, allocation.Allotments.Length);

    public Outcome Settle(AuctionStatus status, ImmutableArray<RoundSummary> rounds)
    {
        var plain = allocation with
        {
            Closing = WithoutMeters(allocation.Closing),
            Allotments = [.. allocation.Allotments.Select(each => each with { Package = each.Package[..metering.First] })],
        };
        var (refunds, uncovered) = Refunds(plain);
        var cuts = new double[refunds.Length];
        Spread(cuts, uncovered, Rewards());
        var allotments = plain.Allotments.Select((allotment, member) =>
        {
            var award = new NetworkAward
            {
                Meter = [.. allocation.Closing.Answered(member) ? Flow(member) : metering.FlowAlone(member)],
                Prices = [.. Prices(member)],
                Charge = Charge(member),
                Refund = refunds[member] - cuts[member],
            };

            // The fee goes by the gains before the cuts, or it would fall on those who have no reward to be cut.
            var paid = award.Charge - refunds[member];
            return allotment with { Worth = allotment.Worth is { } worth ? worth - paid : null, Network = award };
        });
        return Settlement.Settle(
            metering.Plain, plain with { Allotments = [.. allotments] }, plain.IsOverloaded ? AuctionStatus.Overloaded : status,
            [.. rounds.Select(round => round.OfFirst(metering.First))]);
    }

    /// <summary>The refunds as far as the collected money and the proven gains pay for them, and what is still lacking.</summary>
    private (double[] Refunds, double Uncovered) Refunds(Allocation plain)
    {
        double[] refunds = [.. Members.Select(ChargeAlone)];
        var rest = Members.Sum(member => Charge(member) - refunds[member]);
        if (rest >= 0)
        {
            Spread(refunds, rest, [.. Members.Select(member => SharesRest(member) ? 1.0 : 0)]);
            return (refunds, 0);
        }

        double[] gains = [.. Members.Select(member => ProvenGain(plain, member, Charge(member) - refunds[member]))];
        var fees = Trade.Of(metering.Plain, plain).Deficit + plain.Allotments.Sum(allotment => allotment.Credit);
        var covered = Math.Clamp(gains.Sum() - fees, 0, -rest);
        Spread(refunds, -covered, gains);
        return (refunds, -rest - covered);
    }

    private bool SharesRest(int member) => allocation.Closing.Answered(member) && !Auto.HedgeCurve.IsOf(metering.Plain.Members[member]);

    private double[] Rewards() => [.. Members.Select(member => Math.Max(0, ChargeAlone(member) - Charge(member)))];

    private static double ProvenGain(Allocation plain, int member, double networkPayment)
    {
        var allotment = plain.Allotments[member];
        var payment = Vectors.Dot(plain.Closing.Prices.AsSpan(), allotment.Package.AsSpan()) + networkPayment;
        return allotment.Worth is { } worth ? Math.Max(0, worth - payment + allotment.Credit) : 0;
    }

    private static void Spread(double[] accounts, double amount, double[] weights)
    {
        if (weights.Sum() is > 0 and var total)
        {
            Vectors.AddScaled(accounts, amount / total, weights);
        }
    }

    private ReadOnlySpan<double> Flow(int member) => allocation.Allotments[member].Package.AsSpan()[metering.First..];

    private ReadOnlySpan<double> Prices(int member) => allocation.Closing.Announcement.For(member).AsSpan()[metering.First..];

    private double Charge(int member) => Vectors.Dot(Prices(member), Flow(member));

    /// <summary>A silent member neither pays nor gets anything.</summary>
    private double ChargeAlone(int member) =>
        allocation.Closing.Answered(member) ? Vectors.Dot(Prices(member), metering.FlowAlone(member)) : 0;

    private Round WithoutMeters(Round round) => round.WithoutPackages(new(round.Prices[..metering.First]));
}
