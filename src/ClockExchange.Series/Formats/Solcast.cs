namespace ClockExchange.Series;

/// <summary>Solcast's forecast for a roof: the mean kW in the period up to each stamp.</summary>
internal sealed class Solcast : IDocumentFormat
{
    private const string Estimate = "pv_estimate";

    /// <summary>The estimate, and its 10th and 90th percentiles.</summary>
    private static readonly string[] Columns = [Estimate, "pv_estimate10", "pv_estimate90"];

    public string Name => "Solcast";

    public bool Matches(Element root) => Entries(root) is { } entries && entries.IsListOf(Estimate);

    public IEnumerable<FilePart> Read(Element root, ReadRequest request)
    {
        var rows = new TimedRows(request, Unit.Parse("kW")!, Columns);
        foreach (var entry in Entries(root)!.Children)
        {
            var end = entry.Need("period_end").Time();
            var values = Array.ConvertAll(Columns, column => entry[column]?.Number() ?? double.NaN);
            rows.Add(entry, end - entry.Need("period").Length(), end, values);
        }

        var file = rows.ToFile();
        file.Values[0].IsMain = true;
        return [new(Name, file with { IsForecast = true })];
    }

    private static Element? Entries(Element root) => root["forecasts"] ?? root["estimated_actuals"];
}
