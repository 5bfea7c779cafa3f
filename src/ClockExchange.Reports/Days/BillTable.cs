using ClockExchange.Billing;
using ClockExchange.Studies.Days;

namespace ClockExchange.Reports.Days;

/// <summary>The columns of the bills, which the CSV file, the JSON and the report share.</summary>
internal static class BillTable
{
    /// <summary>Every amount has the sign of a cost, so a row adds up from left to right. Only households have the last two.</summary>
    public static (string Key, string Title, Func<Bill, MemberTotals, decimal?> Amount)[] Columns { get; } =
    [
        ("market", "At clearing prices", (bill, _) => bill.Market),
        ("importCharge", "Import charge", (bill, _) => bill.ImportCharge),
        ("fee", "Fee", (bill, _) => bill.Fee),
        ("credit", "Credit", (bill, _) => 0 - bill.Credit),
        ("payment", "To the operator", (bill, _) => bill.Payment),
        ("localFee", "Local fee", (bill, _) => bill.LocalFee),
        ("supplier", "Own supplier", (bill, _) => bill.Supplier),
        ("total", "Total", (bill, _) => bill.Total),
        ("totalAlone", "Without the market", (_, member) => Alone(member)),
        ("saving", "Saving", (bill, member) => Alone(member) - bill.Total),
    ];

    public static void WriteCsv(Stream stream, Period period) => Csv.Write(
        stream,
        ["name", "bought", "sold", .. Columns.Select(column => column.Key)],
        period.Members.Zip(period.Bills, (member, bill) => (Csv.Cell[])
        [
            member.Name, Math.Round(member.Bought, 3), Math.Round(member.Sold, 3), .. Columns.Select(column => column.Amount(bill, member)),
        ]));

    public static decimal? Alone(MemberTotals member) => member.CostAlone is { } cost ? Cents.Round(cost) : null;
}
