using ClockExchange.Studies.Days;

namespace ClockExchange.Reports.Days;

/// <summary>The columns of the bills, which the CSV file and the report share.</summary>
public static class BillTable
{
    /// <summary>
    /// Every amount has the sign of a cost, so a row adds up from left to right. Only households have the last two.
    /// </summary>
    public static (string Key, string Title, Func<PeriodBill, decimal?> Amount)[] Columns { get; } =
    [
        ("market", "At clearing prices", each => each.Market),
        ("importCharge", "Import charge", each => each.ImportCharge),
        ("fee", "Fee", each => each.Fee),
        ("credit", "Credit", each => 0 - each.Credit),
        ("payment", "To the operator", each => each.Payment),
        ("localFee", "Local fee", each => each.LocalFee),
        ("supplierCost", "Own supplier", each => each.Supplier),
        ("cost", "Total", each => each.Total),
        ("costAlone", "Without the market", each => each.TotalAlone),
        ("saving", "Saving", each => each.Saving),
    ];

    public static void WriteCsv(Stream stream, Period period) => Csv.Write(
        stream,
        ["name", "bought", "sold", .. Columns.Select(column => column.Key)],
        period.Statements.Select(each => (Csv.Cell[])
        [
            each.Member.Name, Math.Round(each.Member.Bought, 3), Math.Round(each.Member.Sold, 3),
            .. Columns.Select(column => column.Amount(each)),
        ]));
}
