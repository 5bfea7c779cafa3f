namespace ClockExchange.Series;

/// <summary>Nord Pool's data portal: for each interval, one price a MWh for each area.</summary>
internal sealed class NordPoolReply : IDocumentFormat
{
    /// <summary>Nord Pool has about 30.</summary>
    private const int MostAreas = 200;

    public string Name => "Nord Pool";

    public bool Matches(Element root) => Entries(root) is not null;

    public IEnumerable<FilePart> Read(Element root, ReadRequest request)
    {
        var entries = Entries(root)!.Children;
        string[] areas =
            [.. entries.SelectMany(entry => entry.Need("entryPerArea").Children).Select(area => area.Name).Distinct()];
        if (areas.Length == 0)
        {
            throw request.NoData("it has no price");
        }

        if (areas.Length > MostAreas)
        {
            throw root.Problem($"there are more areas than the limit of {MostAreas}.");
        }

        var currency = root.Need("currency");
        var unit = Unit.Parse($"{currency.Text}/MWh")
            ?? throw currency.Problem($"{Spelling.Quote(currency.Text)} is no currency.");
        var rows = new TimedRows(request, unit, areas);
        foreach (var entry in entries)
        {
            var perArea = entry.Need("entryPerArea");
            var prices = Array.ConvertAll(areas, area => perArea[area]?.Number() ?? double.NaN);
            rows.Add(entry, entry.Need("deliveryStart").Time(), entry.Need("deliveryEnd").Time(), prices);
        }

        var isPreliminary = root["areaStates"]?.Children.Any(areaState => areaState["state"]?.Text == "Preliminary") ?? false;
        string[] warnings = isPreliminary ? [$"{request.Path}: Nord Pool marks prices in it as preliminary."] : [];
        return [new(Name, rows.ToFile() with { Warnings = warnings })];
    }

    private static Element? Entries(Element root) => root["multiAreaEntries"] ?? root["multiIndexEntries"];
}
