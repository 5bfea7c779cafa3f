using ClockExchange.Studies.Days;

namespace ClockExchange.Reports.Days;

/// <summary>The columns of the bills, which the CSV file and the report share.</summary>
internal static class BillTable
{
    /// <summary>
    /// Every amount has the sign of a cost, so a row adds up from left to right. Only households have the last two.
    /// </summary>
    public static (string Key, string Title, Func<Statement, decimal?> Amount)[] Columns { get; } =
    [
        ("market", "At clearing prices", each => each.Bill.Market),
        ("importCharge", "Import charge", each => each.Bill.ImportCharge),
        ("fee", "Fee", each => each.Bill.Fee),
        ("credit", "Credit", each => 0 - each.Bill.Credit),
        ("payment", "To the operator", each => each.Bill.Payment),
        ("localFee", "Local fee", each => each.Bill.LocalFee),
        ("supplierCost", "Own supplier", each => each.Bill.Supplier),
        ("cost", "Total", each => each.Bill.Total),
        ("costAlone", "Without the market", each => each.TotalAlone),
        ("saving", "Saving", each => each.Saving),
    ];

    public static void WriteCsv(Stream stream, Period period) => Csv.Write(
        stream,
        ["name", "bought", "sold", .. Columns.Select(column => column.Key)],
        period.Statements.Select(each => (Csv.Cell[])
        [
            each.Bill.Name, Math.Round(each.Member.Bought, 3), Math.Round(each.Member.Sold, 3),
            .. Columns.Select(column => column.Amount(each)),
        ]));
}
