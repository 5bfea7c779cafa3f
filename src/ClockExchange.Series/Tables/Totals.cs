namespace ClockExchange.Series;

/// <summary>Recognises the totals that portals put among the values.</summary>
internal static class Totals
{
    /// <summary>A total is rounded, or is the sum of values before they were.</summary>
    private const double Tolerance = 0.005;

    private static readonly HashSet<string> Names = Words.Set(
        "total totals totale totaal totalt totaux totalen sum summe summen summa suma soma somme som gesamt gesamtsumme "
        + "subtotal tagessumme monatssumme zwischensumme spaltensumme yhteensa razem celkem average mean mittelwert durchschnitt "
        + "gemiddeld gemiddelde moyenne min max minimum maximum");

    public static bool IsNamed(Table table, int row) => table.Cells(row).Any(cell => Words.Has(cell, Names));

    public static bool IsSum(double total, double sum) => total != 0 && Math.Abs(total - sum) <= Tolerance * Math.Abs(total);

    /// <summary>Whether the first number in a row, other than 0, is the sum of its column over several other rows.</summary>
    public static bool Sums(Table table, int row, ReadOnlySpan<int> others)
    {
        var column = 0;
        while (column < table.Width(row) && NumberAt(table, row, column) == 0)
        {
            column++;
        }

        var sum = 0.0;
        foreach (var other in others)
        {
            sum += NumberAt(table, other, column);
        }

        return others.Length > 1 && IsSum(NumberAt(table, row, column), sum);
    }

    private static double NumberAt(Table table, int row, int column) =>
        NumberText.TryParse(NumberText.WithoutUnit(table[row, column], out _), out var number, out _) ? number : 0;
}
