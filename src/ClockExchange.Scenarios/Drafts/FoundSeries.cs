using ClockExchange.Series;
using NodaTime;

namespace ClockExchange.Scenarios.Drafts;

/// <summary>A series that was read from the folder.</summary>
/// <param name="Paths">Its file, or one for each period.</param>
/// <param name="Name">Its header, or the labels of its rows.</param>
/// <param name="Options">What a reference to it must say.</param>
/// <param name="Unit">The file's unit.</param>
/// <param name="Days">The local days on which it has every value.</param>
/// <param name="Interval">The shortest of its intervals.</param>
/// <param name="Signs">Whether it has a value below 0, and whether one above.</param>
public sealed record FoundSeries(
    string[] Paths, string Name, SeriesOptions Options, Unit Unit, HashSet<LocalDate> Days, Duration Interval,
    (bool Below, bool Above) Signs)
{
    /// <summary>What messages call its files.</summary>
    public string Path => Joining.Title(Paths);

    /// <summary>Its file's name, or what the names of its files share.</summary>
    public string Stem { get; init; } = System.IO.Path.GetFileNameWithoutExtension(Paths[0]);

    public static FoundSeries Of(string[] paths, string name, SeriesOptions options, TimeSeries series, DateTimeZone zone)
    {
        var (days, shortest, signs) = (new HashSet<LocalDate>(), Duration.MaxValue, (Below: false, Above: false));
        var (from, to) = (series.Start, series.Start);
        foreach (var (start, end, value, _) in series.Intervals())
        {
            if (value is null)
            {
                AddDays();
                from = end;
            }

            (to, shortest, signs) =
                (end, Duration.Min(shortest, end - start), (signs.Below || value < 0, signs.Above || value > 0));
        }

        AddDays();
        return new(paths, name, options, series.Unit, days, shortest, signs);

        void AddDays()
        {
            var after = to.InZone(zone).Date;
            for (var day = (from - Duration.Epsilon).InZone(zone).Date.PlusDays(1); day < after; day = day.PlusDays(1))
            {
                days.Add(day);
            }
        }
    }
}
