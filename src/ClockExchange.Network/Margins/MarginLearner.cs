using ClockExchange.Series;
using ClockExchange.Series.Forecasts;

namespace ClockExchange.Network.Margins;

/// <summary>Learns the margins of a day from how far the network's flow missed its plan on the days before.</summary>
public static class MarginLearner
{
    /// <summary>A peak comes a little earlier or later each day, so errors this many hours either side of a slot count too.</summary>
    private const double NearHours = 1;

    /// <summary>With this many days, the worst is left out, so that one faulty reading does not hold the market back for weeks.</summary>
    private const int DaysToSpareOne = 7;

    /// <summary>A margin takes at most this share of a band. Both together then leave half of it to the market.</summary>
    private const double MostOfBand = 0.25;

    /// <summary>Margins are rounded to this, far below what counts as broken. That keeps a record short.</summary>
    private const int Decimals = 5;

    /// <summary>The margins that would have covered one day exactly.</summary>
    /// <param name="planned">The network as the auction expected it.</param>
    /// <param name="real">The same network by the meters.</param>
    public static ImmutableArray<Margin> Errors(NetworkState planned, NetworkState real)
    {
        var errors = new List<Margin>();
        foreach (var family in Gauge.Families(planned.Gauges))
        {
            var error = new Margin(family.Key, new double[planned.Slots], new double[planned.Slots]);
            for (var slot = 0; slot < planned.Slots; slot++)
            {
                foreach (var gauge in family)
                {
                    var miss = real.At(slot, gauge).Signed - planned.At(slot, gauge).Signed;
                    error.Below[slot] = Math.Max(error.Below[slot], -miss);
                    error.Above[slot] = Math.Max(error.Above[slot], miss);
                }
            }

            errors.Add(error);
        }

        return [.. errors];
    }

    /// <summary>In each slot, the second largest error of the latest two weeks at about that time of day.</summary>
    /// <param name="day">The day to trade.</param>
    /// <param name="network">Its network.</param>
    /// <param name="errorsOn">Gives the <see cref="Errors"/> of an earlier day, or none if they are not known.</param>
    public static ImmutableArray<Margin> Learn(
        DeliveryDay day, NetworkTerms network, Func<DeliveryDay, ImmutableArray<Margin>> errorsOn)
    {
        var forecaster = new Forecaster(day);
        var known = new Dictionary<DeliveryDay, ILookup<string, Margin>>();
        Margin? ErrorOf(string element, DeliveryDay past)
        {
            if (!known.TryGetValue(past, out var errors))
            {
                known[past] = errors = errorsOn(past).ToLookup(error => error.Element);
            }

            return errors[element].FirstOrDefault();
        }

        var gauges = new NetworkDay(network, []).Gauges;
        var near = (int)(NearHours / network.SlotHours);
        return
        [
            .. from family in Gauge.Families(gauges)
               let most = MostOfBand * (gauges[family.First()].Most - gauges[family.First()].Least)
               let below = forecaster.Recent(past => ErrorOf(family.Key, past)?.Below)
               let above = forecaster.Recent(past => ErrorOf(family.Key, past)?.Above)
               where below.Count > 0
               select new Margin(family.Key, Cover(below, near, most), Cover(above, near, most)),
        ];
    }

    private static double[] Cover(List<double[]> days, int near, double most)
    {
        var margins = new double[days[0].Length];
        for (var slot = 0; slot < margins.Length; slot++)
        {
            var around = Math.Max(0, slot - near)..Math.Min(margins.Length, slot + near + 1);
            var worst = days.Select(errors => errors[around].Where(double.IsFinite).DefaultIfEmpty().Max()).OrderDescending();
            margins[slot] = Math.Round(Math.Min(most, worst.ElementAt(days.Count >= DaysToSpareOne ? 1 : 0)), Decimals);
        }

        return margins;
    }
}
