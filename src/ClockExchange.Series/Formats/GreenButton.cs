namespace ClockExchange.Series;

/// <summary>
/// Green Button XML, an Atom feed. Links tie each block of readings to a meter reading, and that to its type and its meter.
/// </summary>
internal sealed class GreenButton : IDocumentFormat
{
    private const string WattHours = "72";
    private const string Watts = "38";
    private const int ShortestDay = 23 * Stamp.Hour;
    private const int LongestReading = 366 * Stamp.WholeDay;
    private const int LargestExponent = 12;

    public string Name => "Green Button";

    public bool Matches(Element root) =>
        root.Name == "feed" && root.All("entry").Any(entry => Holds(entry, "UsagePoint") || Holds(entry, "IntervalBlock"));

    public IEnumerable<FilePart> Read(Element root, ReadRequest request)
    {
        var blocks = Blocks(root, request).ToList();
        var electric = blocks.FindAll(block => block.IsElectric);
        if (electric.Count == 0)
        {
            throw root.Problem("this Green Button file has no readings of electricity, in Wh or W.");
        }

        // Energy is preferred to power, and intervals to the days or months that sum them.
        var used = electric.GroupBy(block => (block.Meter, block.Direction))
            .SelectMany(flow => flow.GroupBy(block => (block.IsDaily, block.IsPower)).MinBy(kind => kind.Key)!).ToList();
        var rows = new TimedRows(request, Unit.Parse("Wh")!, ["value"], "meter", "direction", "quality");
        used.ForEach(block => AddReadings(rows, block));
        string[] warnings = used.Count < blocks.Count
            ? [$"{request.Path}: {blocks.Count - used.Count} of its blocks are not electricity or repeat others, "
                + "and are left out."]
            : [];
        var file = rows.ToFile();
        file.Values[0].Quality = QualityMarks.Read(file.Labels[^1]);
        return [new(Name, file with { Warnings = warnings })];
    }

    private static void AddReadings(TimedRows rows, ReadingBlock block)
    {
        var exponent = block.Type["powerOfTenMultiplier"]?.Whole(-LargestExponent, LargestExponent) ?? 0;
        foreach (var reading in block.Readings)
        {
            var period = reading.Need("timePeriod");
            var start = period.Need("start").Time();
            var seconds = period.Need("duration").Whole(0, LongestReading);
            var value = reading["value"]?.Number() ?? double.NaN;
            value = exponent < 0 ? value / Math.Pow(10, -exponent) : value * Math.Pow(10, exponent);
            value *= block.IsPower ? (double)seconds / Stamp.Hour : 1;
            rows.Add(reading, start, start + seconds, [value], block.Meter, block.Direction, QualityOf(reading));
        }
    }

    private static string QualityOf(Element reading) => reading["ReadingQuality"]?["quality"]?.Text switch
    {
        "7" or "8" or "9" or "11" => "estimated",
        "10" or "12" or "13" => "provisional",
        _ => "measured",
    };

    private static IEnumerable<ReadingBlock> Blocks(Element root, ReadRequest request)
    {
        var entries = root.All("entry").ToList();
        var types = entries.FindAll(entry => Holds(entry, "ReadingType"));
        var meters = entries.FindAll(entry => Holds(entry, "UsagePoint"));
        var meterReadings = entries.FindAll(entry => Holds(entry, "MeterReading"));
        if (types.Count + meters.Count + meterReadings.Count > request.Limits.Parts)
        {
            throw root.Problem($"there are more meters and kinds of reading than the limit of {request.Limits.Parts}.");
        }

        foreach (var entry in entries.Where(entry => Holds(entry, "IntervalBlock")))
        {
            var related = OwnerOf(entry, meterReadings) is { } owner ? Links(owner, "related") : [];
            var type = types is [var only] ? only : types.Find(each => Links(each, "self").Any(related.Contains));
            if (type is null)
            {
                throw entry.Problem("no ReadingType is linked to these readings, so their unit is not known.");
            }

            var meter = OwnerOf(entry, meters);
            yield return new(
                [.. entry.Need("content").All("IntervalBlock").SelectMany(block => block.All("IntervalReading"))],
                type.Need("content").Need("ReadingType"),
                meters.Count > 1 && meter is not null ? $"meter {meters.IndexOf(meter) + 1}" : "",
                meter?["content"]?["UsagePoint"]?["ServiceCategory"]?["kind"]?.Text);
        }
    }

    /// <summary>The entry whose address an entry's own lies under, or that names it as related.</summary>
    private static Element? OwnerOf(Element entry, List<Element> owners)
    {
        string[] own = [.. Links(entry, "self").Take(1), .. Links(entry, "up").Take(1)];
        return owners is [var only] ? only : owners.Find(owner => own.Any(address => IsUnder(address, owner)));

        static bool IsUnder(string address, Element owner) => Links(owner, "related").Contains(address)
            || Links(owner, "self").Any(self => address.StartsWith(self + "/", StringComparison.Ordinal));
    }

    private static bool Holds(Element entry, string kind) => entry["content"]?[kind] is not null;

    private static string[] Links(Element entry, string relation) =>
    [
        .. entry.All("link").Where(link => link.All("@rel").Any(rel => rel.Text == relation))
            .SelectMany(link => link.All("@href")).Select(address => address.Text.TrimEnd('/')),
    ];

    /// <summary>The readings of one entry. The service is 0 for electricity.</summary>
    private sealed record ReadingBlock(Element[] Readings, Element Type, string Meter, string? Service)
    {
        public bool IsElectric => Readings.Length > 0 && Service is null or "0" && Type["uom"]?.Text is WattHours or Watts;

        public bool IsPower => Type["uom"]?.Text == Watts;

        public bool IsDaily => Readings[0].Need("timePeriod").Need("duration").Number() >= ShortestDay;

        public string Direction => Type["flowDirection"]?.Text switch
        {
            null or "0" or "1" => "import",
            "19" => "export",
            "4" => "net",
            var code => $"flow {code}",
        };
    }
}
