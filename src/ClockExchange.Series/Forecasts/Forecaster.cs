using NodaTime;

namespace ClockExchange.Series.Forecasts;

/// <summary>The values of a past day in its own slots, with NaN for a missing one; or null if it has none.</summary>
public delegate double[]? PastValues(DeliveryDay day);

/// <summary>What repeats from day to day. The two differ by an hour across a change of the clocks.</summary>
public enum Rhythm
{
    /// <summary>People keep to the wall clock.</summary>
    Clock,

    /// <summary>The weather keeps to the sun.</summary>
    Sun,
}

/// <summary>
/// Forecasts the slots of one day from what was measured before its auction. One serves any number of series, on any thread.
/// </summary>
/// <param name="day">The day to forecast.</param>
/// <param name="traded">The day that the auction trades, if <paramref name="day"/> lies beyond it.</param>
public sealed class Forecaster(DeliveryDay day, LocalDate? traded = null)
{
    /// <summary>An auction runs on the day before delivery, so the latest whole day is the one before that.</summary>
    public const int Lag = 2;

    /// <summary>The days that a forecast rests on. Two weeks weigh every weekday alike, and still follow the season.</summary>
    public const int Window = 14;

    /// <summary>How many days back it looks to fill that window. Older days belong to another season.</summary>
    public const int Reach = 42;

    /// <summary>
    /// How much of the latest day's lead over the mean is still there on the day to forecast, since heating, cooling and holidays
    /// last. From 0.5 to 0.7 did best on two sets of measured homes. For the sun nothing did better than 0.
    /// </summary>
    private const double Persistence = 0.6;

    /// <summary>A day that used more than this many times the mean was a one-off, and counts as no more.</summary>
    private const double HighestLevel = 2;

    private readonly int slots = day.Slots;
    private readonly Lazy<PastDay>[] pastDays =
    [
        .. Enumerable.Range(Lag, Reach).Select(age =>
            new Lazy<PastDay>(() => new(day with { Date = (traded ?? day.Date).PlusDays(-age) }, day))),
    ];

    /// <summary>The first day that it may ask for.</summary>
    public LocalDate Earliest => Latest.PlusDays(1 - Reach);

    /// <summary>The last day that it may ask for.</summary>
    public LocalDate Latest => (traded ?? day.Date).PlusDays(-Lag);

    /// <summary>
    /// The mean of the <see cref="Recent"/> days at each slot's time of day, or null without any history. A load, which keeps to
    /// the clock and is never negative, is also scaled towards the level of the latest day.
    /// </summary>
    public double[]? Mean(PastValues history, Rhythm rhythm = Rhythm.Clock)
    {
        var sums = new double[slots];
        var counts = new int[slots];
        var highest = new double[slots];
        var recent = Recent(history, rhythm);
        foreach (var values in recent)
        {
            for (var h = 0; h < slots; h++)
            {
                if (!double.IsNaN(values[h]))
                {
                    sums[h] += values[h];
                    counts[h]++;
                    highest[h] = Math.Max(highest[h], values[h]);
                }
            }
        }

        if (Array.TrueForAll(counts, count => count == 0))
        {
            return null;
        }

        var means = new double[slots];
        for (var h = 0; h < slots; h++)
        {
            var known = NearestKnown(counts, h);
            means[h] = sums[known] / counts[known];
        }

        var isLoad = rhythm == Rhythm.Clock && Array.TrueForAll(means, mean => mean >= 0);
        var scale = isLoad ? 1 + (Persistence * Lead(recent[0], means)) : 1;

        // More than was ever measured at a time of day might not fit through the home's connection.
        return [.. means.Select((mean, h) => Math.Min(scale * mean, Math.Max(mean, highest[h])))];
    }

    /// <summary>
    /// The latest days that have any value, newest first, each moved into the slots of the day to forecast. NaN marks a missing
    /// value. An array may be the one that <paramref name="history"/> gave.
    /// </summary>
    public List<double[]> Recent(PastValues history, Rhythm rhythm = Rhythm.Clock)
    {
        var recent = new List<double[]>(Window);
        for (var age = 0; age < Reach && recent.Count < Window; age++)
        {
            var past = pastDays[age].Value;
            if (past.IsOrdinary && history(past.Day) is { } values && !Array.TrueForAll(values, double.IsNaN))
            {
                recent.Add(past.Align(values, rhythm));
            }
        }

        return recent;
    }

    /// <summary>By what share of a mean day the latest day was above it. A slot without a value counts as usual.</summary>
    private static double Lead(double[] latest, double[] means)
    {
        var excess = 0.0;
        for (var h = 0; h < means.Length; h++)
        {
            excess += double.IsNaN(latest[h]) ? 0 : latest[h] - means[h];
        }

        var usual = means.Sum();
        return usual > 0 ? Math.Clamp(excess / usual, -1, HighestLevel - 1) : 0;
    }

    /// <summary>A time of day that was never measured borrows from the nearest that was, across midnight too.</summary>
    private int NearestKnown(int[] counts, int slot)
    {
        for (var distance = 0; ; distance++)
        {
            var before = (slot - distance + slots) % slots;
            var after = (slot + distance) % slots;
            if (counts[before] > 0 || counts[after] > 0)
            {
                return counts[before] > 0 ? before : after;
            }
        }
    }
}
