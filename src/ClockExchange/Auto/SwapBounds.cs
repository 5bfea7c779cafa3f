namespace ClockExchange.Auto;

/// <summary>A menu, and the package to take from it.</summary>
internal readonly record struct Swap(int Menu, int Choice)
{
    public int[] On(int[] choices) => [.. choices[..Menu], Choice, .. choices[(Menu + 1)..]];
}

/// <summary>
/// Tells which swaps are worth a solve. At any prices within the ranges the members' utilities add up to at least the welfare, so
/// the prices of every earlier solve bound every choice.
/// </summary>
internal sealed class SwapBounds(IReadOnlyList<Menu> menus, int[] whole)
{
    // The work of one choice of swap is cuts × swaps, or cuts × pairs. These keep it below that of the solve that follows.
    private const int MostCuts = 60;
    private const int MostSwaps = 1000;
    private const int MostPaired = 300;

    /// <summary>The latest first, since they are the likeliest to rule a swap out. The last is that of the first solve.</summary>
    private readonly List<Cut> cuts = [];

    public void Add(double[] prices)
    {
        double[][] utilities = [.. menus.Select(menu => menu.Values.Select((_, k) => menu.Utility(k, prices)).ToArray())];
        cuts.Insert(0, new(utilities, utilities.Sum(each => each.Max()) - whole.Sum(i => utilities[i].Max())));
        if (cuts.Count > MostCuts)
        {
            cuts.RemoveAt(cuts.Count - 2);
        }
    }

    /// <summary>
    /// The swap, given twice, or else the pair of swaps, with the highest bound above <paramref name="needed"/>.
    /// </summary>
    public (Swap, Swap)? MostPromising(int[] choices, double needed, HashSet<(Swap, Swap)> tried)
    {
        double[] now = [.. cuts.Select(cut => cut.Mixers + whole.Sum(i => cut.Utilities[i][choices[i]]))];
        var swaps = (
            from i in whole
            from k in Enumerable.Range(0, menus[i].Values.Length)
            where k != choices[i]
            orderby cuts[^1].Gain(new(i, k), choices) descending
            select new Swap(i, k)).Take(MostSwaps).ToArray();
        var gains = Array.ConvertAll(swaps, swap => cuts.Select(cut => cut.Gain(swap, choices)).ToArray());
        var none = new double[now.Length];
        (Swap, Swap)? best = null;
        for (var a = 0; a < swaps.Length; a++)
        {
            Consider(a, a);
        }

        var paired = best is null ? Math.Min(swaps.Length, MostPaired) : 0;
        for (var a = 0; a < paired; a++)
        {
            for (var b = 0; b < a; b++)
            {
                Consider(a, b);
            }
        }

        return best;

        void Consider(int a, int b)
        {
            var one = gains[a];
            var other = a == b ? none : gains[b];
            var bound = a == b || swaps[a].Menu != swaps[b].Menu ? double.PositiveInfinity : needed;
            for (var c = 0; c < now.Length && bound > needed; c++)
            {
                bound = Math.Min(bound, now[c] + one[c] + other[c]);
            }

            if (bound > needed && !tried.Contains((swaps[a], swaps[b])))
            {
                best = (swaps[a], swaps[b]);
                needed = bound;
            }
        }
    }

    /// <summary>
    /// Every package's utility at some prices, and the sum of the best utilities of the menus that need no choice.
    /// </summary>
    private sealed record Cut(double[][] Utilities, double Mixers)
    {
        public double Gain(Swap swap, int[] choices) =>
            Utilities[swap.Menu][swap.Choice] - Utilities[swap.Menu][choices[swap.Menu]];
    }
}
