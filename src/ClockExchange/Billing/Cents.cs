namespace ClockExchange.Billing;

/// <summary>Rounds money to hundredths.</summary>
internal static class Cents
{
    private const decimal Cent = 0.01m;

    /// <summary>The nearest cent; a half goes away from zero.</summary>
    public static decimal Round(double amount) => Math.Round(Exact(amount), 2, MidpointRounding.AwayFromZero) + 0.00m;

    /// <summary>Rounds amounts so that they add up to their rounded sum.</summary>
    public static decimal[] Apportion(double[] amounts) => Apportion(Round(amounts.Sum()), amounts);

    /// <summary>
    /// Rounds amounts so that they add up to a total: the largest remainders go up, and of equal ones the first.
    /// </summary>
    /// <exception cref="ArgumentException">The amounts do not add up to the total, even roughly.</exception>
    public static decimal[] Apportion(decimal total, double[] amounts)
    {
        var exact = Array.ConvertAll(amounts, Exact);
        if (Math.Abs(total - exact.Sum()) > (2 * Cent) + (1e-12m * exact.Sum(Math.Abs)))
        {
            throw new ArgumentException(Invariant($"The amounts add up to {exact.Sum()}, and not to {total}."), nameof(amounts));
        }

        var rounded = Array.ConvertAll(exact, amount => Math.Round(amount, 2, MidpointRounding.ToNegativeInfinity) + 0.00m);
        int[] order = [.. Enumerable.Range(0, exact.Length).OrderByDescending(i => exact[i] - rounded[i])];
        var missing = (total - rounded.Sum()) / Cent;
        for (var k = 0; k < order.Length; k++)
        {
            // This is one cent or none, unless the amounts are so large that a double cannot tell cents apart.
            var cents = Math.Ceiling(missing / (order.Length - k));
            (rounded[order[k]], missing) = (rounded[order[k]] + (cents * Cent), missing - cents);
        }

        return rounded;
    }

    /// <summary>
    /// Rounds each row so that it adds up to its total. Then rows move a cent from one column to another, to bring each column
    /// within a cent of its exact sum. No amount ends a cent or more from its own.
    /// </summary>
    public static decimal[][] ApportionTable(decimal[] totals, double[][] rows)
    {
        decimal[][] rounded = [.. totals.Zip(rows, Apportion)];
        int[] columns = [.. Enumerable.Range(0, rows.Length > 0 ? rows[0].Length : 0)];
        var wanted = Apportion(totals.Sum(), Array.ConvertAll(columns, j => rows.Sum(row => row[j])));
        var excess = Array.ConvertAll(columns, j => rounded.Sum(row => row[j]) - wanted[j]);
        foreach (var (from, to) in columns.SelectMany(from => columns.Select(to => (from, to))))
        {
            if (Math.Min(excess[from], -excess[to]) / Cent is not (> 0 and var cents))
            {
                continue;
            }

            decimal Over(int i, int j) => rounded[i][j] - Exact(rows[i][j]);
            foreach (var i in Enumerable.Range(0, rows.Length).Where(i => Over(i, from) > 0 && Over(i, to) < 0)
                .OrderByDescending(i => Over(i, from) - Over(i, to)).Take((int)Math.Min(cents, rows.Length)))
            {
                (rounded[i][from], rounded[i][to]) = (rounded[i][from] - Cent, rounded[i][to] + Cent);
                (excess[from], excess[to]) = (excess[from] - Cent, excess[to] + Cent);
            }
        }

        return rounded;
    }

    /// <summary>Drops the noise of floating point, so that it never decides a cent.</summary>
    private static decimal Exact(double amount) => Math.Round((decimal)amount, 9);
}
