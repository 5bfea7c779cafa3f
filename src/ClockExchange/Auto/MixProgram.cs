namespace ClockExchange.Auto;

/// <summary>
/// The match's linear program: weights for every menu that maximise value, with the remainder bought at the top of each price
/// range and sold at its bottom. It is restated for <see cref="InteriorPoint"/> with only what can vary.
/// </summary>
internal static class MixProgram
{
    /// <summary>Solves it as if every menu could be mixed. Equal menus get equal weights.</summary>
    /// <param name="menus">The choices.</param>
    /// <param name="ranges">Where each price may lie.</param>
    /// <param name="accuracy">The share of the first duality gap at which to stop.</param>
    /// <param name="cancellation">Interrupts it.</param>
    public static Selection Solve(IReadOnlyList<Menu> menus, PriceBand[] ranges, double accuracy, CancellationToken cancellation)
    {
        var open = menus.Where(menu => menu.Values.Length > 1).ToList();
        var firsts = new double[ranges.Length];
        var falls = new double[ranges.Length];
        foreach (var menu in menus)
        {
            Vectors.AddScaled(firsts, 1, menu.Packages[0]);
            Vectors.AddScaled(falls.AsSpan(0, menu.Falls.Length), 1, menu.Falls);
        }

        bool IsPriced(int j) => ranges[j].Width > 0 && (falls[j] > 0 || open.Exists(menu => Varies(menu, j)));
        int[] priced = [.. Enumerable.Range(0, ranges.Length).Where(IsPriced)];
        double[] prices = [.. ranges.Select((range, j) => firsts[j] == 0 ? range.Middle : range.GridPrice(firsts[j]))];
        Array.ForEach(priced, j => prices[j] = ranges[j].Low);
        var solver = Restate(open, ranges, priced, prices, firsts, falls);
        solver.Run(accuracy, cancellation);
        foreach (var (position, j) in priced.Index())
        {
            prices[j] = ranges[j].At(solver.Prices[position]);
        }

        var solved = 0;
        double[][] weights = [.. menus.Select(menu => menu.Values.Length > 1 ? solver.Weights(solved++) : [1])];
        return new(weights, prices, Welfare(menus, weights, ranges, falls));
    }

    private static double Welfare(IReadOnlyList<Menu> menus, double[][] weights, PriceBand[] ranges, double[] falls)
    {
        var value = 0.0;
        var remainder = new double[ranges.Length];
        foreach (var (menu, mix) in menus.Zip(weights))
        {
            value += Vectors.Dot(menu.Values, mix);
            Vectors.AddScaled(remainder, 1, menu.Mix(mix));
        }

        return value - remainder.Select((volume, j) => Cost(volume, ranges[j], falls[j])).Sum();
    }

    /// <summary>What a remainder costs, if demand first gives way along its line and the grid takes the rest.</summary>
    private static double Cost(double remainder, PriceBand range, double fall)
    {
        var price = fall > 0 ? range.Clamp(remainder / fall) : range.GridPrice(remainder);
        return (price * remainder) - (fall * price * price / 2);
    }

    private static bool Varies(Menu menu, int product)
    {
        foreach (var package in menu.Packages)
        {
            if (package[product] != menu.Packages[0][product])
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Measures packages from each menu's first, and in money, so that every price runs from 0 to 1.</summary>
    private static InteriorPoint Restate(
        List<Menu> open, PriceBand[] ranges, int[] priced, double[] floor, double[] firsts, double[] falls)
    {
        var starts = new int[open.Count + 1];
        var values = new double[open.Sum(menu => menu.Values.Length)];
        var volumes = new double[values.Length * priced.Length];
        var column = 0;
        foreach (var (i, menu) in open.Index())
        {
            var first = menu.Packages[0];
            var utility = menu.Utility(0, floor);
            for (var k = 0; k < menu.Values.Length; k++, column++)
            {
                values[column] = menu.Utility(k, floor) - utility;
                for (var position = 0; position < priced.Length; position++)
                {
                    var j = priced[position];
                    volumes[(column * priced.Length) + position] = ranges[j].Width * (menu.Packages[k][j] - first[j]);
                }
            }

            starts[i + 1] = column;
        }

        var baseline = Array.ConvertAll(priced, j => ranges[j].Width * (firsts[j] - (falls[j] * floor[j])));
        return new(starts, values, volumes, baseline, Array.ConvertAll(priced, j => ranges[j].Width * ranges[j].Width * falls[j]));
    }
}
