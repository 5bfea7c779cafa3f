using System.Text.Json;
using ClockExchange.Reports.Days;
using ClockExchange.Reports.Networks;
using ClockExchange.Studies.Backtests;

namespace ClockExchange.Reports.Backtests;

/// <summary>A backtest as JSON and CSV, for other programs.</summary>
public static class BacktestFiles
{
    /// <summary>The four costs, under the same names in both formats.</summary>
    private static readonly (string Key, Func<BacktestCosts, double?> Value)[] Costs =
    [
        ("cost", costs => costs.Auction),
        ("costAlone", costs => costs.Alone),
        ("costSharing", costs => costs.Sharing),
        ("costHindsight", costs => costs.Hindsight),
    ];

    /// <summary>Everything that <c>--out</c> writes, for a backtest that kept its meters.</summary>
    public static OutputFile[] All(Backtest backtest) =>
    [
        new("report.html", stream => BacktestReport.Write(stream, backtest)),
        new("bills.csv", stream => WriteBills(stream, backtest)),
        new("result.json", stream => WriteJson(stream, backtest)),
        new("days.csv", stream => WriteDays(stream, backtest)),
        new("meters.csv", stream => WriteMeters(stream, backtest)),
    ];

    public static void WriteJson(Stream stream, Backtest backtest) => Json.WriteDocument(stream, json =>
    {
        json.WriteString("settlement", BacktestSummary.Name(backtest.Settings.Settlement));
        json.WriteString("rule", backtest.Settings.Rule);
        json.WriteBoolean("hedge", backtest.Settings.Hedges);
        json.WriteString("currency", backtest.Currency);
        WriteCosts(json, backtest.Costs);
        BacktestNetwork.WriteJson(json, backtest.Days);
        json.Write("warnings", backtest.Warnings);
        json.WriteObjects("days", backtest.Days, day =>
        {
            json.WriteString("day", Dates.Of(day.Day));
            WriteCosts(json, day.Costs);
            BacktestNetwork.WriteJson(json, [day]);
            json.Write("rounds", day.Rounds);
            json.Write("shared", day.Shared);
            json.Write("prices", day.Prices);
            json.Write("sharedPrices", day.SharedPrices);
            json.Write("awarded", day.Awarded);
            json.Write("metered", day.Metered);
        });
        json.WriteObjects("members", backtest.Members, member => WriteMember(json, member));
    });

    private static void WriteCosts(Utf8JsonWriter json, BacktestCosts costs) =>
        Array.ForEach(Costs, cost => json.Write(cost.Key, cost.Value(costs)));

    private static void WriteMember(Utf8JsonWriter json, BacktestMember member)
    {
        json.WriteString("name", member.Name);
        json.Write("cost", member.Cost);
        json.Write("costAlone", member.CostAlone);
        json.Write("costSharing", member.CostSharing);
        json.Write("costAtTariff", member.CostAtTariff);
        json.Write("due", member.Due);
        json.Write("supplier", member.Supplier);
        json.Write("sharedBought", member.SharedBought);
        json.Write("sharedSold", member.SharedSold);
        json.Write("imported", member.Imported);
        json.Write("exported", member.Exported);
    }

    private static void WriteBills(Stream stream, Backtest backtest) => Csv.Write(
        stream,
        ["member", "sharedBought", "sharedSold", "due", "supplier", "cost", "costAlone", "saving"],
        BacktestBill.All(backtest).Select(bill => (Csv.Cell[])
        [
            bill.Member.Name, bill.Member.SharedBought, bill.Member.SharedSold, bill.Member.BilledDue, bill.Supplier,
            bill.Total, bill.Alone, bill.Saving,
        ]));

    private static void WriteDays(Stream stream, Backtest backtest) => Csv.Write(
        stream,
        ["day", .. Costs.Select(cost => cost.Key), "rounds", "shared"],
        backtest.Days.Select(day => (Csv.Cell[])
            [Dates.Of(day.Day)!, .. Costs.Select(cost => cost.Value(day.Costs)), day.Rounds, day.Shared]));

    /// <summary>A cell is empty on a day when its member did not belong to the community.</summary>
    private static void WriteMeters(Stream stream, Backtest backtest) => Csv.Write(
        stream,
        ["time", .. backtest.Members.Select(member => member.Name)],
        from day in backtest.Days
        let meters = backtest.Members.Select(member => day.Meters.GetValueOrDefault(member.Name)).ToList()
        from slot in Dates.Starts(day.Day)!.Index()
        select (Csv.Cell[])[slot.Item, .. meters.Select(meter => meter?[slot.Index])]);
}
