namespace ClockExchange.Series;

/// <summary>aWATTar's market data: a list of prices between two times in milliseconds.</summary>
internal sealed class AwattarReply : IDocumentFormat
{
    public string Name => "aWATTar";

    public bool Matches(Element root) => root["data"] is { } data && data.IsListOf("marketprice");

    public IEnumerable<FilePart> Read(Element root, ReadRequest request)
    {
        var entries = root.Need("data").Children;
        var unit = entries[0].Need("unit").Unit(Quantity.Price);
        var rows = new TimedRows(request, unit, ["marketprice"]);
        foreach (var entry in entries)
        {
            if (entry.Need("unit").Text != entries[0].Need("unit").Text)
            {
                throw entry.Problem($"this price is not in {unit.Text}, as the first is.");
            }

            var start = entry.Need("start_timestamp").Time();
            rows.Add(entry, start, entry.Need("end_timestamp").Time(), [entry.Need("marketprice").Number()]);
        }

        return [new(Name, rows.ToFile())];
    }
}
