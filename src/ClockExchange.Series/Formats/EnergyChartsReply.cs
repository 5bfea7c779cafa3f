namespace ClockExchange.Series;

/// <summary>The prices of Energy-Charts: a list of starts, and a list of prices beside it.</summary>
internal sealed class EnergyChartsReply : IDocumentFormat
{
    public string Name => "Energy-Charts";

    public bool Matches(Element root) => root["unix_seconds"] is not null && root["price"] is not null;

    public IEnumerable<FilePart> Read(Element root, ReadRequest request)
    {
        var starts = root.Need("unix_seconds").Children;
        var prices = root.Need("price").Children;
        if (starts.Count != prices.Count)
        {
            throw root.Need("price").Problem($"there are {prices.Count} prices for {starts.Count} times.");
        }

        // At times the service has written "No Unit". Its prices are in euros in every zone.
        var unit = root["unit"] is { Text: not "No Unit" } stated ? stated.Unit(Quantity.Price) : Unit.Parse("EUR/MWh")!;
        var rows = new TimedRows(request, unit, ["price"]);
        foreach (var (start, price) in starts.Zip(prices))
        {
            rows.Add(price, start.Time(), end: null, [price.Number()]);
        }

        return [new(Name, rows.ToFile())];
    }
}
