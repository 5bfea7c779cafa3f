using ClockExchange.Network.Margins;
using ClockExchange.Server.Markets;
using ClockExchange.Server.Record;

namespace ClockExchange.Server.Networks;

/// <summary>Works out a network's terms for one auction: its limits as they stand, and margins from past readings.</summary>
internal sealed class NetworkPlanner(MarketNetworks networks, MeterForecasts forecasts, FlowErrors errors)
{
    /// <summary>The plan for a day, or null if the market has no network.</summary>
    public async Task<NetworkPlan?> Plan(MarketInfo market, MemberInfo[] members, Participant[] seated, MarketDay day, Delivery delivery)
    {
        if (await networks.Find(market.Id) is not { } network)
        {
            return null;
        }

        MarketNetworks.Refuse(networks.Describe(network, market.Settings, members).Problems);
        var expected = await forecasts.For(market, delivery, members.Select(member => member.Id));
        var loads = network.Limits.Loads?.Select(load => load with { Power = day.Spread(load.Power) }).ToArray();
        var plan = new NetworkPlan(
            network.Limits with { Loads = loads },
            network.Feeder,
            Array.ConvertAll(members, member => new Place(member.Bus, expected.GetValueOrDefault(member.Id))),
            Margins: []);
        if (!network.Limits.Margin)
        {
            return plan;
        }

        var terms = plan.ToTerms(delivery, seated);
        var past = await errors.Before(market.Id, delivery, seated, terms, expected);
        var margins = MarginLearner.Learn(MarketDay.Cut(delivery), terms, each => past.GetValueOrDefault(each.Date.ToDateOnly(), []));
        return plan with { Margins = [.. margins] };
    }
}
