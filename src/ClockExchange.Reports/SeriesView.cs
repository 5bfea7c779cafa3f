using System.Globalization;
using ClockExchange.Series;
using NodaTime;
using NodaTime.Text;
using static ClockExchange.Reports.Terminal;

namespace ClockExchange.Reports;

/// <summary>A time series as it was understood.</summary>
public static class SeriesView
{
    private const int EdgeRows = 5;

    private static readonly OffsetDateTimePattern Pattern =
        OffsetDateTimePattern.Create("uuuu-MM-dd'T'HH:mm:sso<m>", CultureInfo.InvariantCulture, default);

    public static void WriteJson(Stream stream, TimeSeries series, List<SeriesInterval> intervals) =>
        Json.WriteDocument(stream, json =>
        {
            json.WriteString("unit", series.Unit.Name);
            json.WriteString("timeZone", series.Zone.Id);
            json.WriteObjects("intervals", intervals, interval =>
            {
                WriteStamp("start", interval.Start);
                WriteStamp("end", interval.End);
                if (interval.Value is { } value)
                {
                    json.Write("value", value);
                }
                else
                {
                    json.WriteNull("value");
                }

                if (interval.IsFilled)
                {
                    json.WriteBoolean("filled", true);
                }
            });

            // Written as a string, the plus of the offset would be escaped.
            void WriteStamp(string name, Instant time)
            {
                json.WritePropertyName(name);
                json.WriteRawValue($"\"{Pattern.Format(time.InZone(series.Zone).ToOffsetDateTime())}\"");
            }
        });

    /// <summary>A summary, and then all the intervals or only those at both ends.</summary>
    public static void WriteText(TextWriter writer, TimeSeries series, List<SeriesInterval> intervals, bool whole)
    {
        Table(writer, Summary(series, intervals), text: true);
        series.Remarks.ToList().ForEach(writer.WriteLine);
        writer.WriteLine();
        whole |= intervals.Count <= 4 * EdgeRows;
        var rows = whole ? intervals.Select(Row)
            : [.. intervals[..EdgeRows].Select(Row), ["...", "", ""], .. intervals[^EdgeRows..].Select(Row)];
        Table(writer, rows.Prepend(["Start", "End", series.Unit.Name]));
        if (!whole)
        {
            writer.WriteLine("\n--day shows one day in full, and --json every interval.");
        }

        string[] Row(SeriesInterval interval) =>
        [
            Zones.Show(interval.Start, series.Zone),
            Zones.Show(interval.End, series.Zone),
            interval.Value is { } value ? (interval.IsFilled ? "filled " : "") + Number(value, 5) : "missing",
        ];
    }

    private static IEnumerable<string[]> Summary(TimeSeries series, List<SeriesInterval> intervals)
    {
        double[] values = [.. intervals.Select(interval => interval.Value).OfType<double>()];
        var lengths = intervals.Select(interval => Lengths.Show((long)(interval.End - interval.Start).TotalSeconds)).Distinct()
            .Take(4);
        yield return ["Series", series.Name];
        yield return ["Unit", series.Unit.Name + (series.Unit.Text == series.Unit.Name ? "" : $", from {series.Unit.Text}")];
        yield return ["Time zone", series.Zone.Id];
        var missing = Number(intervals.Count - values.Length, 0);
        yield return ["Intervals", $"{Number(intervals.Count, 0)} of {string.Join(" or ", lengths)}, {missing} missing"];
        if (values.Length > 0)
        {
            var overall = series.Unit.Quantity == Quantity.Energy
                ? $"total {Number(values.Sum(), 3)}"
                : $"mean {Number(values.Average(), 5)}";
            yield return ["Values", $"{Number(values.Min(), 5)} to {Number(values.Max(), 5)}, {overall}"];
        }
    }
}
