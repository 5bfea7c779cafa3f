using ClockExchange.Series;
using ClockExchange.Series.Forecasts;

namespace ClockExchange.Scenarios.Homes;

/// <summary>
/// What all meters together showed before a first auction, as far as files tell: the loads less the generation. The hedge learns
/// from its scatter. A series whose forecast is supplied counts only with that forecast's error.
/// </summary>
/// <param name="first">The day of the first auction.</param>
public sealed class PastMeters(DeliveryDay first)
{
    // The last of these days is not known to the first auction, but to the second.
    private readonly DeliveryDay[] days =
    [
        .. Enumerable.Range(1, Forecaster.Window + 1).Select(age => first with { Date = first.Date.PlusDays(-age) })
            .Where(day => !day.IsSkipped && day.IsWhole),
    ];

    private readonly Dictionary<DeliveryDay, double[]> sums = [];
    private readonly HashSet<DeliveryDay> measured = [];

    /// <summary>The net kWh of each slot, or null if nothing was measured on that day.</summary>
    public double[]? On(DeliveryDay day) => measured.Contains(day) ? sums[day] : null;

    /// <param name="sign">1 for a load, and -1 for a generator.</param>
    /// <param name="history">Its values.</param>
    /// <param name="usual">What stands in for a missing one, by slot.</param>
    internal void Add(int sign, PastValues history, double[] usual)
    {
        foreach (var day in days)
        {
            var values = history(day);
            if (!sums.TryGetValue(day, out var sum))
            {
                sums[day] = sum = new double[day.Slots];
            }

            for (var h = 0; h < sum.Length; h++)
            {
                var value = values?[h] ?? double.NaN;
                sum[h] += sign * (double.IsNaN(value) ? usual[Math.Min(h, usual.Length - 1)] : value);
            }

            if (values?.Any(double.IsFinite) == true)
            {
                measured.Add(day);
            }
        }
    }
}
