using NodaTime;

namespace ClockExchange.Series;

/// <summary>Forecast.Solar's estimate: the Wh up to each stamp since the one before, from sunrise to sunset.</summary>
internal sealed class ForecastSolar : IDocumentFormat
{
    private const string Energy = "watt_hours_period";

    public string Name => "Forecast.Solar";

    public bool Matches(Element root) => root["result"]?[Energy] is not null;

    public IEnumerable<FilePart> Read(Element root, ReadRequest request)
    {
        var info = root["message"]?["info"];
        var zone = Zones.Find(info?["timezone"]?.Text ?? "")
            ?? throw root.Problem("this Forecast.Solar reply does not state its time zone.");
        var points = root.Need("result").Need(Energy).Children
            .Select(point => (Source: point, Time: TimeOf(point, zone))).OrderBy(point => point.Time.ToInstant());
        var rows = new TimedRows(request, Unit.Parse("Wh")!, [Energy]) { Zone = zone };
        foreach (var day in points.GroupBy(point => point.Time.Date))
        {
            var whole = new DeliveryDay(day.Key, zone, Duration.FromDays(1));
            var from = whole.Start.ToUnixTimeSeconds();
            foreach (var (point, time) in day)
            {
                var until = time.ToInstant().ToUnixTimeSeconds();
                if (until > from || point.Number() != 0)
                {
                    rows.Add(point, from, until, [point.Number()]);
                }

                from = until;
            }

            rows.Add(day.Last().Source, from, whole.End.ToUnixTimeSeconds(), [0]);
        }

        return [new(Name, rows.ToFile() with { IsForecast = true })];
    }

    /// <summary>The key of a value. Unless asked otherwise, the service writes it in local time without an offset.</summary>
    private static ZonedDateTime TimeOf(Element point, DateTimeZone zone)
    {
        var asUtc = point.NameAsValue().Time(offset: 0);
        var instant = Instant.FromUnixTimeSeconds(asUtc);
        var hasOffset = point.NameAsValue().Time(offset: Stamp.Hour) == asUtc;
        return hasOffset ? instant.InZone(zone) : zone.AtLeniently(instant.InUtc().LocalDateTime);
    }
}
