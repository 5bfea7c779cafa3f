namespace ClockExchange.Networks;

/// <summary>
/// Settles a market on a network. Each member pays the network's prices on its meter's flow, and all of that goes back: first
/// what its plan alone would have paid, and then an equal share of the rest. If that is more than was collected, the lack comes
/// out of the members' proven gains, and past those from the refunds of the plans that load the network.
/// </summary>
internal sealed class NetworkSettlement(Metering metering, Allocation allocation)
{
    private readonly int[] answering = [.. Enumerable.Range(0, allocation.Allotments.Length).Where(allocation.Closing.Answered)];

    public Outcome Settle(AuctionStatus status, ImmutableArray<RoundSummary> rounds)
    {
        var plain = allocation with
        {
            Closing = WithoutMeters(allocation.Closing),
            Allotments = [.. allocation.Allotments.Select(each => each with { Package = each.Package[..metering.First] })],
        };
        var refunds = Refunds(plain);
        var allotments = plain.Allotments.Select((allotment, member) =>
        {
            var award = new NetworkAward
            {
                Meter = [.. allocation.Closing.Answered(member) ? Flow(member) : metering.FlowAlone(member)],
                Prices = [.. Prices(member)],
                Charge = Charge(member),
                Refund = refunds[member],
            };
            return allotment with { Worth = allotment.Worth is { } worth ? worth - award.Net : null, Network = award };
        });
        return Settlement.Settle(
            metering.Plain, plain with { Allotments = [.. allotments] }, plain.IsOverloaded ? AuctionStatus.Overloaded : status,
            [.. rounds.Select(round => round.OfFirst(metering.First))]);
    }

    private double[] Refunds(Allocation plain)
    {
        var refunds = new double[plain.Allotments.Length];
        foreach (var member in answering)
        {
            refunds[member] = Vectors.Dot(Prices(member), metering.FlowAlone(member));
        }

        double[] everyone = [.. refunds.Select((_, member) => allocation.Closing.Answered(member) ? 1.0 : 0)];
        var rest = answering.Sum(member => Charge(member) - refunds[member]);
        if (rest >= 0)
        {
            Spread(refunds, rest, everyone);
            return refunds;
        }

        double[] loads = [.. refunds.Select(refund => Math.Max(0, refund))];
        double[] gains = [.. refunds.Select((refund, member) => ProvenGain(plain, member, Charge(member) - refund))];
        var fees = Trade.Of(metering.Plain, plain).Deficit + plain.Allotments.Sum(allotment => allotment.Credit);
        var covered = Math.Clamp(gains.Sum() - fees, 0, -rest);
        Spread(refunds, -covered, gains);
        Spread(refunds, rest + covered, loads.Sum() > 0 ? loads : everyone);
        return refunds;
    }

    private static double ProvenGain(Allocation plain, int member, double networkPayment)
    {
        var allotment = plain.Allotments[member];
        var payment = Vectors.Dot(plain.Closing.Prices.AsSpan(), allotment.Package.AsSpan()) + networkPayment;
        return allotment.Worth is { } worth ? Math.Max(0, worth - payment + allotment.Credit) : 0;
    }

    private static void Spread(double[] refunds, double amount, double[] weights)
    {
        if (weights.Sum() is > 0 and var total)
        {
            Vectors.AddScaled(refunds, amount / total, weights);
        }
    }

    private ReadOnlySpan<double> Flow(int member) => allocation.Allotments[member].Package.AsSpan()[metering.First..];

    private ReadOnlySpan<double> Prices(int member) => allocation.Closing.Announcement.For(member).AsSpan()[metering.First..];

    private double Charge(int member) => Vectors.Dot(Prices(member), Flow(member));

    private Round WithoutMeters(Round round)
    {
        var members = Enumerable.Range(0, metering.Plain.Members.Length).ToList();
        return new(
            metering.Plain,
            round.Number,
            new(round.Prices[..metering.First]),
            [.. members.SelectMany(member => round.Package(member)[..metering.First].ToArray())],
            [.. members.Select(member => (bool?)round.Answered(member))]);
    }
}
