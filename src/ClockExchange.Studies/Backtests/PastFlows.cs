using ClockExchange.Network;
using ClockExchange.Network.Margins;
using ClockExchange.Prosumers.Homes;
using ClockExchange.Scenarios;
using ClockExchange.Series;
using ClockExchange.Series.Forecasts;

namespace ClockExchange.Studies.Backtests;

/// <summary>How far the network's flow has missed its plans, from which the operator learns its margins.</summary>
internal sealed class PastFlows
{
    private readonly Dictionary<DeliveryDay, ImmutableArray<Margin>> errors = [];

    /// <summary>Before the first auction, the errors of the forecasts of loads and generation stand in.</summary>
    public PastFlows(CommunityFile file, DeliveryDay first)
    {
        for (var age = Forecaster.Window + Forecaster.Lag - 1; age > 0; age--)
        {
            var day = first with { Date = first.Date.PlusDays(-age) };
            try
            {
                var expected = file.ExpectedHomes(day.Date, carried: null);
                if (expected.Homes.Any(home => !home.Terms.LacksForecast))
                {
                    Add(day, Uncontrolled(expected), Uncontrolled(file.RealHomes(day.Date, carried: null)));
                }
            }
            catch (InputException)
            {
                // The files need not reach back this far.
            }
        }
    }

    public void Add(DeliveryDay day, NetworkState planned, NetworkState real) => errors[day] = MarginLearner.Errors(planned, real);

    public NetworkTerms WithMargins(DeliveryDay day, NetworkTerms network) =>
        network with { Margins = MarginLearner.Learn(day, network, past => errors.GetValueOrDefault(past, [])) };

    private static NetworkState Uncontrolled(HomesOfDay day) =>
        day.Network!.Read(day.Homes.ToDictionary(home => home.Name, home => Uncontrolled(home.Terms)));

    private static double[] Uncontrolled(HouseholdTerms home)
    {
        var net = new double[home.Slots];
        foreach (var device in home.Devices)
        {
            if (device is Load load)
            {
                Vectors.AddScaled(net, 1, load.Energy);
            }
            else if (device is Generator generator)
            {
                Vectors.AddScaled(net, -1, generator.Energy);
            }
        }

        return net;
    }
}
