using ClockExchange.Server.Markets;

namespace ClockExchange.Server.Statements;

/// <summary>Sets one statement on a sheet.</summary>
internal sealed class StatementPdf(PdfSheet sheet, MonthlyStatement statement, Wording words)
{
    private const double LabelWidth = 215;
    private const double EnergyEdge = 315;
    private const double PriceEdge = 395;

    private static readonly TextStyle Title = new(17, IsBold: true);
    private static readonly TextStyle Strong = new(11, IsBold: true);
    private static readonly TextStyle Plain = new(9.5);
    private static readonly TextStyle Quiet = new(8.5, IsQuiet: true);

    /// <summary>The library keeps its fonts in tables that all documents share.</summary>
    private static readonly Lock OneAtATime = new();

    /// <summary>One document, in which each statement begins a page. There must be at least one.</summary>
    public static byte[] Write(MonthlyStatement[] statements, Wording words)
    {
        lock (OneAtATime)
        {
            using var sheet = new PdfSheet(TitleOf(statements[0], words), words.Say("en", "de"));
            foreach (var statement in statements)
            {
                var page = new StatementPdf(sheet, statement, words);
                sheet.NewPage();
                page.Heading();
                page.Amounts();
                page.Saving();
                page.Notes();
            }

            return sheet.Finish();
        }
    }

    private static string TitleOf(MonthlyStatement statement, Wording words) =>
        $"{words.Say("Statement for", "Abrechnung für")} {words.Month(statement.Month)}";

    private void Heading()
    {
        var heading = statement.Heading;
        sheet.Row(Strong, heading.Community);
        sheet.Row(Quiet, heading.Issuer ?? "");
        sheet.Skip(28);
        sheet.Row(Plain, $"{statement.Name}\n{heading.Address}");
        sheet.Skip(28);
        sheet.Row(Title, TitleOf(statement, words));
        sheet.Row(Plain, statement is { Number: { } number, IssuedAt: { } at }
            ? Invariant($"{words.Say("No.", "Nr.")} {number}, {words.Say("issued on", "ausgestellt am")} ")
                + words.Date(Schedule.Today(heading.TimeZone, at))
            : words.Say("Preview. It has not been issued, and may still change.", "Vorschau. Sie ist noch nicht ausgestellt."));
        if (heading is { From: { } from, Until: { } until })
        {
            sheet.Row(Quiet, $"{words.Say("Period", "Zeitraum")}: {words.Date(from)} – {words.Date(until)}");
        }

        if (heading.Meters is [_, ..])
        {
            sheet.Row(Quiet, $"{words.Say("Metering points", "Zählpunkte")}: {string.Join(", ", heading.Meters)}");
        }

        sheet.Skip(18);
    }

    private void Amounts()
    {
        var lines = statement.Lines;
        var currency = statement.Currency;
        sheet.Row(
            Quiet, "", LabelWidth, (words.Say("Energy", "Menge"), EnergyEdge), ($"{currency}/kWh", PriceEdge),
            (currency, PdfSheet.Width));
        sheet.Rule();
        EnergyLine(words.Say("From neighbours", "Bezug aus der Gemeinschaft"), lines.SharedBought, lines.Purchases, 1);
        EnergyLine(words.Say("To neighbours", "Lieferung an die Gemeinschaft"), lines.SharedSold, lines.Sales, -1);
        EnergyLine(words.Say("Network fee", "Netzentgelt"), lines.SharedBought, lines.LocalFee, 1);
        (string Label, decimal Amount)[] others =
        [
            (words.Say("Prices fixed in the auctions", "Preisausgleich aus den Auktionen"), lines.Awards),
            (words.Say("Guarantee against the supplier's price", "Garantie gegenüber dem Lieferanten"), lines.Guarantee),
            (words.Say("Flexibility and other products", "Flexibilität und weitere Produkte"), lines.OtherKinds),
        ];
        foreach (var (label, amount) in others.Where(line => line.Amount != 0))
        {
            Line(Plain, label, amount);
        }

        foreach (var correction in statement.Corrections)
        {
            Line(Plain, $"{words.Say("Correction for", "Korrektur für")} {words.Month(correction.Month)}", correction.Due);
            sheet.Row(Quiet, $"{words.Say("From neighbours", "Bezug")} {words.Energy(correction.SharedBought)}, "
                + $"{words.Say("to neighbours", "Lieferung")} {words.Energy(correction.SharedSold)}");
        }

        sheet.Rule();
        var total = statement.Due < 0 ? words.Say("Credited to you", "Ihr Guthaben") : words.Say("Due", "Zu zahlen");
        Line(Strong, $"{total}, {currency}", Math.Abs(statement.Due));
        var rate = words.Percent(statement.VatRate);
        var vat = words.Say($"VAT of {rate} included in what you bought", $"Im Bezug enthaltene USt von {rate}");
        Line(Quiet, vat, statement.Vat);
        sheet.Skip(22);
    }

    private void Saving()
    {
        var lines = statement.Lines;
        var corrected = statement.Saving - lines.Saving;
        sheet.Row(Strong, words.Say("What the community saved you", "Ihre Ersparnis durch die Gemeinschaft"));
        sheet.Rule();
        Line(Plain, words.Say("With your supplier alone", "Nur mit Ihrem Lieferanten"), lines.AtTariff);
        Line(Plain, words.Say("Less what the community bills", "Abzüglich Gemeinschaft"), lines.Due - lines.OtherKinds);
        Line(Plain, words.Say("Less what your supplier bills", "Abzüglich Restmenge beim Lieferanten"), lines.Supplier);
        if (corrected != 0)
        {
            Line(Plain, words.Say("Plus corrections", "Zuzüglich Korrekturen"), corrected);
        }

        sheet.Rule();
        Line(Strong, $"{words.Say("Saved", "Ersparnis")}, {statement.Currency}", statement.Saving);
        sheet.Skip(22);
    }

    private void Notes()
    {
        var (imported, exported, missing, unmeasured, byKey) = statement.Metering;
        sheet.Row(Quiet, words.Say(
            $"In all you took {words.Energy(imported)} and fed in {words.Energy(exported)}.",
            $"Insgesamt haben Sie {words.Energy(imported)} bezogen und {words.Energy(exported)} eingespeist."));
        if (missing > 0)
        {
            sheet.Row(Quiet, words.Say(
                $"Missing readings: {missing}. Their import is estimated or left out, and a later statement corrects that.",
                $"Fehlende Messwerte: {missing}. Ihr Bezug ist geschätzt oder fehlt und wird später korrigiert."));
        }

        if (unmeasured > 0)
        {
            sheet.Row(Quiet, words.Say(
                $"Readings that the grid operator marks as substitute or provisional: {unmeasured}.",
                $"Ersatzwerte oder vorläufige Werte des Netzbetreibers: {unmeasured}."));
        }

        if (byKey is var (bought, sold))
        {
            sheet.Row(Quiet, words.Say(
                $"The shared kWh are the grid operator's. Our own key gives {words.Energy(bought)} from neighbours and "
                    + $"{words.Energy(sold)} to them.",
                $"Die Mengen stammen vom Netzbetreiber. Unsere eigene Aufteilung ergibt {words.Energy(bought)} Bezug und "
                    + $"{words.Energy(sold)} Lieferung."));
        }
    }

    private void EnergyLine(string label, double kWh, decimal amount, int sign)
    {
        // Below this, the cent to which the amount is rounded says more than the price.
        const double LeastPriced = 0.5;
        var price = kWh >= LeastPriced ? words.Grouped(sign * amount / (decimal)kWh, 4) : "";
        var total = words.Grouped(amount);
        sheet.Row(Plain, label, LabelWidth, (words.Energy(kWh), EnergyEdge), (price, PriceEdge), (total, PdfSheet.Width));
    }

    private void Line(TextStyle style, string label, decimal amount) =>
        sheet.Row(style, label, PriceEdge, (words.Grouped(amount), PdfSheet.Width));
}
