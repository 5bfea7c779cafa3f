using System.Text.Json;
using ClockExchange.Reports.Networks;
using ClockExchange.Studies.Days;

namespace ClockExchange.Reports.Days;

/// <summary>Many days as JSON and CSV, for other programs.</summary>
public static class PeriodFiles
{
    /// <summary>A day's figures, under the same names in both formats.</summary>
    private static readonly (string Key, Func<DaySummary, double?> Value)[] Figures =
    [
        ("rounds", day => day.Rounds),
        ("imbalanceIndex", day => day.ImbalanceIndex),
        ("welfare", day => day.Welfare),
        ("welfareLossBound", day => day.WelfareLossBound),
        ("externalCost", day => day.ExternalCost),
        ("cost", day => day.Cost),
        ("costAlone", day => day.CostAlone),
        ("local", day => day.Energy.Local),
        ("imported", day => day.Energy.Imported),
        ("exported", day => day.Energy.Exported),
    ];

    public static IEnumerable<OutputFile> All(Period period) =>
    [
        new("result.json", stream => WriteJson(stream, period)),
        new("days.csv", stream => WriteDays(stream, period)),
        new("products.csv", stream => ClearingFiles.WriteProducts(stream, period.Days)),
    ];

    public static void WriteJson(Stream stream, Period period) => Json.WriteDocument(stream, json =>
    {
        json.WriteString("rule", period.First.Rule);
        json.WriteString("currency", period.First.Scenario.Currency);
        json.Write("welfare", period.Welfare);
        json.Write("welfareLossBound", period.WelfareLossBound);
        json.Write("externalCost", period.ExternalCost);
        json.Write("cost", period.Days.Sum(day => day.Cost));
        json.Write("costAlone", period.Days.Sum(day => day.CostAlone));
        json.Write("inconsistent", period.Inconsistent);
        json.Write("warnings", period.Warnings);
        json.WriteObjects("days", period.Days, day =>
        {
            json.WriteString("day", Dates.Of(day.Day));
            json.WriteString("status", ClearingFiles.Name(day.Status));
            Array.ForEach(Figures, figure => json.Write(figure.Key, figure.Value(day)));
            json.Write("prices", day.Prices);
            NetworkJson.Write(json, day.Network);
        });
        json.WriteObjects("members", period.Members, member => WriteMember(json, member));
    });

    private static void WriteMember(Utf8JsonWriter json, MemberTotals member)
    {
        json.WriteString("name", member.Name);
        json.Write("bought", member.Bought);
        json.Write("sold", member.Sold);
        json.Write("payment", member.Payment);
        json.Write("fee", member.Fee);
        json.Write("credit", member.Credit);
        json.Write("utility", member.Utility);
        json.Write("daysWorseOff", member.DaysWorseOff);
        if (member.CostAlone is { } alone)
        {
            ClearingFiles.WriteCosts(json, member.ImportCharge, member.LocalFee, member.SupplierCost, member.Cost, alone);
        }
    }

    private static void WriteDays(Stream stream, Period period) => Csv.Write(
        stream,
        ["day", "status", .. Figures.Select(figure => figure.Key)],
        period.Days.Select(day => (Csv.Cell[])
            [Dates.Of(day.Day) ?? "", ClearingFiles.Name(day.Status), .. Figures.Select(figure => figure.Value(day))]));
}
