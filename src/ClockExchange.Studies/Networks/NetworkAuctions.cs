using ClockExchange.Network;
using ClockExchange.Networks;
using ClockExchange.Prosumers;
using ClockExchange.Prosumers.Homes;

namespace ClockExchange.Studies.Networks;

public static class NetworkAuctions
{
    extension(Simulator simulator)
    {
        /// <summary>Runs an auction within a network, if there is one and the rule can keep limits, and else as ever.</summary>
        public Outcome RunOn(
            NetworkTerms? network, IEnumerable<Product> products, IReadOnlyCollection<IBidder> bidders, IPriceRule rule,
            CancellationToken cancellation)
        {
            if (network is null || rule is not AutoRule auto)
            {
                return simulator.Run(products, bidders, rule, cancellation);
            }

            var limits = new NetworkDay(network, bidders.Select(bidder => bidder.Name));
            return simulator.RunWithin(limits, products, [.. bidders.Select(WithMeter)], auto, cancellation);
        }
    }

    /// <summary>The cheapest way to run an award. On a network its meter keeps to the awarded flow.</summary>
    public static HouseholdPlan Schedule(this Household home, Award award) => award.Network is { } network
        ? home.Schedule(award.Package.AsSpan(), network.Meter.AsSpan())
        : home.Schedule(award.Package.AsSpan());

    internal static MemberResult ResultOf(this Household home, Award award)
    {
        if (award.Network is null)
        {
            return MemberResult.Of(home, award);
        }

        var plan = home.Schedule(award);
        var value = home.Value(plan, award.Package.AsSpan()) + award.ImportCharge + plan.CostAhead;
        return new(award, value, new(plan, home.PlanAlone(), award.Payment + award.LocalFee + plan.SupplierCost));
    }

    /// <summary>A household as a bidder that also tells its meter's flow. Any other stays as it is.</summary>
    public static IBidder WithMeter(IBidder bidder) =>
        bidder is Prosumer { Device: Household home } ? new MeteredHome(bidder, home) : bidder;

    private sealed class MeteredHome(IBidder member, Household home) : IMeteredBidder
    {
        public string Name => member.Name;

        public VolumeLimits Limits => member.Limits;

        public bool AcceptsMixes => member.AcceptsMixes;

        public PlanAlone? Alone => member.Alone;

        public bool CaresOnlyForCost => member.CaresOnlyForCost;

        public bool AnswersSteps => member.AnswersSteps;

        public void Answer(ReadOnlySpan<double> prices, Span<double> package) => member.Answer(prices, package);

        public double Answer(Quote quote, Span<double> package) => member.Answer(quote, package);

        public double Answer(Quote quote, ReadOnlySpan<double> networkPrices, Span<double> package, Span<double> meter) =>
            home.Answer(quote, networkPrices, package, meter);
    }
}
