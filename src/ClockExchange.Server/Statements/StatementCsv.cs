using System.Text;
using ClockExchange.Server.Markets;

namespace ClockExchange.Server.Statements;

/// <summary>
/// A month's statements as one table, a row for each. The German one has semicolons and decimal commas, as German spreadsheets
/// expect, and both begin with the mark by which a spreadsheet knows UTF-8.
/// </summary>
internal static class StatementCsv
{
    public static byte[] Write(MonthStatements month, Wording words)
    {
        var separator = words.IsGerman ? ';' : ',';
        var columns = Columns(words);
        var text = new StringBuilder("\uFEFF");
        text.AppendJoin(separator, columns.Select(column => words.Say(column.English, column.German))).Append("\r\n");
        foreach (var statement in month.Members)
        {
            text.AppendJoin(separator, columns.Select(column => column.Cell(statement))).Append("\r\n");
        }

        return Encoding.UTF8.GetBytes(text.ToString());
    }

    private static CsvColumn[] Columns(Wording words)
    {
        CsvColumn Text(string english, string german, Func<MonthlyStatement, string?> text) =>
            new(english, german, statement => UserText.CsvCell(text(statement) ?? ""));
        CsvColumn Energy(string english, string german, Func<MonthlyStatement, double> kWh) =>
            new(english, german, statement => words.Plain((decimal)kWh(statement), 3));
        CsvColumn Money(string english, string german, Func<MonthlyStatement, decimal> amount) =>
            new(english, german, statement => words.Plain(amount(statement)));

        return
        [
            Text("number", "Nummer", each => Invariant($"{each.Number}")),
            Text("issued", "Datum", each =>
                each.IssuedAt is { } at ? Invariant($"{Schedule.Today(each.Heading.TimeZone, at):O}") : null),
            Text("month", "Monat", each => each.Month),
            Text("name", "Name", each => each.Name),
            Text("address", "Anschrift", each => each.Heading.Address?.ReplaceLineEndings(", ")),
            Text("meters", "Zählpunkte", each => string.Join(' ', each.Heading.Meters)),
            Energy("sharedBought", "Bezug kWh", each => each.SharedBought),
            Energy("sharedSold", "Lieferung kWh", each => each.SharedSold),
            Money("purchases", "Bezug", each => each.Lines.Purchases),
            Money("sales", "Lieferung", each => each.Lines.Sales),
            Money("awards", "Auktion", each => each.Lines.Awards),
            Money("guarantee", "Garantie", each => each.Lines.Guarantee),
            Money("localFee", "Netzentgelt", each => each.Lines.LocalFee),
            Money("otherKinds", "Weitere Produkte", each => each.Lines.OtherKinds),
            Money("corrections", "Korrekturen", each => each.Corrections.Sum(correction => correction.Due)),
            Money("net", "Netto", each => each.Due - each.Vat),
            Money("vat", "USt", each => each.Vat),
            Money("due", "Betrag", each => each.Due),
            Text("currency", "Währung", each => each.Currency),
            Money("saving", "Ersparnis", each => each.Saving),
            Text("missingReadings", "Fehlende Messwerte", each => Invariant($"{each.Metering.MissingReadings}")),
        ];
    }

    private sealed record CsvColumn(string English, string German, Func<MonthlyStatement, string> Cell);
}
