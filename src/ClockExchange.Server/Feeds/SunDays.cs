using ClockExchange.Series;
using ClockExchange.Server.Markets;

namespace ClockExchange.Server.Feeds;

/// <summary>Cuts a series of radiation into a market's days.</summary>
internal static class SunDays
{
    /// <summary>
    /// Above the air the sun gives 1.36 kW on a square metre, and the edges of clouds add a little for minutes.
    /// </summary>
    private const double Brightest = 1.6;
    private const int Decimals = 7;

    /// <summary>The kWh on a square metre in each slot, for the days that the series covers whole.</summary>
    /// <exception cref="InputException">It is no radiation.</exception>
    public static Dictionary<DateOnly, double[]> Of(TimeSeries series, MarketSettings market, DayRange days)
    {
        if (!series.Unit.IsPerArea)
        {
            throw new InputException(
                $"{series.Path}: {series.Name} is in {series.Unit.Text}, but radiation is in W/m² or Wh/m².");
        }

        var whole = new Dictionary<DateOnly, double[]>();
        foreach (var date in days.Days.Where(date => MarketDay.Exists(market, date)))
        {
            var day = MarketDay.Cut(date, market.TimeZone, market.SlotMinutes);
            var slots = series.Spread(day, keepsFilled: true);
            if (Array.Exists(slots, energy => energy > Brightest * day.SlotHours))
            {
                throw new InputException(
                    Invariant($"{series.Path}: on {date:O}, {series.Name} is brighter than the sun. Check its unit."));
            }

            // Instruments read slightly below 0 at night.
            if (!Array.Exists(slots, double.IsNaN))
            {
                whole[date] = Array.ConvertAll(slots, energy => Math.Round(Math.Max(0, energy), Decimals));
            }
        }

        return whole;
    }
}
