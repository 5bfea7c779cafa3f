namespace ClockExchange.Series;

/// <summary>
/// Open-Meteo's temperatures and radiation. Radiation is the mean of the interval before its stamp. A value at an instant
/// stands for the interval that starts then.
/// </summary>
internal sealed class OpenMeteoReply : IDocumentFormat
{
    private const int WidestOffset = 14 * Stamp.Hour;

    private static readonly (string Key, int Seconds)[] Sections = [("minutely_15", 900), ("hourly", Stamp.Hour)];

    public string Name => "Open-Meteo";

    public bool Matches(Element root) => Sections.Any(section => root[section.Key + "_units"] is not null);

    public IEnumerable<FilePart> Read(Element root, ReadRequest request)
    {
        // The stamps keep this one offset, also across a clock change.
        var offset = (int)root.Need("utc_offset_seconds").Whole(-WidestOffset, WidestOffset);
        var zone = Zones.Find(root["timezone"]?.Text ?? "");
        var parts = new List<FilePart>();
        foreach (var (key, seconds) in Sections.Where(section => root[section.Key] is not null))
        {
            var section = root.Need(key);
            long[] times = [.. section.Need("time").Children.Select(time => time.Time(offset))];
            foreach (var stated in root.Need(key + "_units").Children.Take(request.Limits.Parts))
            {
                if (Unit.Parse(stated.Text) is { } unit && (unit.IsPerArea || unit.Quantity == Quantity.Temperature))
                {
                    var rows = new TimedRows(request, unit, [stated.Name]) { Zone = zone };
                    parts.Add(
                        FilePart.Try($"{key} {stated.Name}", () => Fill(rows, section.Need(stated.Name), unit, times, seconds)));
                }
            }
        }

        return parts.Count > 0 ? parts : throw root.Problem("this Open-Meteo reply has no temperature and no radiation.");
    }

    private static SeriesFile Fill(TimedRows rows, Element variable, Unit unit, long[] times, int seconds)
    {
        var values = variable.Children;
        if (values.Count != times.Length)
        {
            throw variable.Problem($"{Spelling.Quote(variable.Name)} has {values.Count} values for {times.Length} times.");
        }

        var isMean = unit.IsPerArea && !variable.Name.Contains("_instant", StringComparison.Ordinal);
        foreach (var (time, value) in times.Zip(values))
        {
            var start = isMean ? time - seconds : time;
            rows.Add(value, start, start + seconds, [value.Number()]);
        }

        // The means stop one interval short of the last midnight. It is dark then if it is before, and was a day earlier.
        var perDay = Stamp.WholeDay / seconds;
        if (isMean && values.Count >= perDay && values[^1].Number() == 0 && values[^perDay].Number() == 0)
        {
            rows.Add(values[^1], times[^1], times[^1] + seconds, [0]);
        }

        return rows.ToFile();
    }
}
