using ClockExchange.Scenarios.Series;
using NodaTime;

namespace ClockExchange.Scenarios.Drafts;

/// <summary>A series that was read from the folder.</summary>
/// <param name="Path">Its file.</param>
/// <param name="Name">Its header, or the labels of its rows.</param>
/// <param name="Options">What a reference to it must say.</param>
/// <param name="Unit">The file's unit.</param>
/// <param name="Days">The local days on which it has every value.</param>
/// <param name="Interval">The shortest of its intervals.</param>
/// <param name="Signs">Whether it has a value below 0, and whether one above.</param>
internal sealed record FoundSeries(
    string Path, string Name, SeriesOptions Options, Unit Unit, HashSet<LocalDate> Days, Duration Interval,
    (bool Below, bool Above) Signs)
{
    public string Stem => System.IO.Path.GetFileNameWithoutExtension(Path);

    public static FoundSeries Of(string path, string name, SeriesOptions options, TimeSeries series, DateTimeZone zone)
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
        return new(path, name, options, series.Unit, days, shortest, signs);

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
