using static ClockExchange.Auto.Knobs;

namespace ClockExchange.Auto;

/// <summary>
/// Picks one whole package from each menu that cannot be mixed. It dives from the linear program, and then swaps one or two
/// choices at a time. Every solve's prices bound the welfare of all choices, so only swaps that could gain are solved.
/// </summary>
internal sealed class WholeChoices
{
    private const double Accuracy = 1e-6;

    private readonly IReadOnlyList<Menu> menus;
    private readonly PriceBand[] ranges;
    private readonly CancellationToken cancellation;
    private readonly int[] whole;
    private readonly List<Cut> cuts = [];

    private WholeChoices(IReadOnlyList<Menu> menus, PriceBand[] ranges, CancellationToken cancellation)
    {
        (this.menus, this.ranges, this.cancellation) = (menus, ranges, cancellation);
        whole = [.. Enumerable.Range(0, menus.Count).Where(i => menus[i] is { Mixes: false, Values.Length: > 1 })];
    }

    /// <summary>For each menu that cannot be mixed, the menu cut down to its choice, and that choice.</summary>
    public static int[] Find(IReadOnlyList<Menu> menus, PriceBand[] ranges, CancellationToken cancellation)
    {
        var search = new WholeChoices(menus, ranges, cancellation);
        var choices = new int[menus.Count];
        Array.Fill(choices, -1);
        if (search.whole.Length > 0)
        {
            search.Dive(choices);
            search.Improve(choices);
        }

        return choices;
    }

    /// <summary>The menus with each choice that is not −1 fixed.</summary>
    public static Menu[] Fix(IReadOnlyList<Menu> menus, int[] choices) =>
        [.. menus.Select((menu, i) => choices[i] < 0 ? menu : menu.Only(choices[i]))];

    private void Dive(int[] choices)
    {
        for (var open = whole; open.Length > 0; open = Array.FindAll(open, i => choices[i] < 0))
        {
            var weights = Solve(choices).Weights;
            var decided = open.Count(i => weights[i].Max() > 0.99);
            foreach (var i in open.OrderByDescending(i => weights[i].Max()).Take(decided + 1 + ((open.Length - decided) / (int)K("dive", 8))))
            {
                choices[i] = Array.IndexOf(weights[i], weights[i].Max());
            }
        }
    }

    private void Improve(int[] choices)
    {
        var welfare = Solve(choices).Welfare;
        var worthwhile = 1e-3 * (cuts[0].Welfare - welfare);

        // The limit is counted in arithmetic and not in seconds, so that results repeat.
        var work = (double)ranges.Length * ranges.Length * (ranges.Length + menus.Sum(menu => menu.Mixes ? menu.Values.Length : 0));
        var tried = new HashSet<(Swap, Swap)>();
        for (var left = Math.Min(K("swaps", 150), K("work", 1e9) / work); left > 0 && worthwhile > 0; left--)
        {
            if (MostPromising(choices, welfare + worthwhile, tried) is not var (one, other))
            {
                return;
            }

            tried.Add((one, other));
            var trial = (int[])choices.Clone();
            (trial[one.Menu], trial[other.Menu]) = (one.Choice, other.Choice);
            if (Solve(trial).Welfare is var reached && reached > welfare)
            {
                trial.CopyTo(choices, 0);
                welfare = reached;
            }
        }
    }

    /// <summary>The swap, or else the pair of swaps, with the highest bound above <paramref name="needed"/>.</summary>
    private (Swap, Swap)? MostPromising(int[] choices, double needed, HashSet<(Swap, Swap)> tried)
    {
        // The latest cuts are the likeliest to rule a swap out, so they come first.
        Cut[] latest = [.. Enumerable.Reverse(cuts)];
        var now = Array.ConvertAll(latest, cut => cut.Bound(whole, choices));
        var swaps = (
            from i in whole
            from k in Enumerable.Range(0, menus[i].Values.Length)
            where k != choices[i]
            orderby cuts[0].Utilities[i][k] - cuts[0].Utilities[i][choices[i]] descending
            select (Swap: new Swap(i, k), Gains: Array.ConvertAll(latest, cut => cut.Utilities[i][k] - cut.Utilities[i][choices[i]])))
            .Take(2000).ToList();
        (Swap, Swap)? best = null;
        var none = new double[latest.Length];
        swaps.ForEach(swap => Consider(swap.Swap, swap.Gains, swap.Swap, none));
        for (int a = 0, most = best is null ? Math.Min(swaps.Count, 400) : 0; a < most; a++)
        {
            for (var b = 0; b < a; b++)
            {
                if (swaps[a].Swap.Menu != swaps[b].Swap.Menu)
                {
                    Consider(swaps[a].Swap, swaps[a].Gains, swaps[b].Swap, swaps[b].Gains);
                }
            }
        }

        return best;

        void Consider(Swap one, double[] gains, Swap other, double[] otherGains)
        {
            var bound = double.PositiveInfinity;
            for (var c = 0; c < now.Length && bound > needed; c++)
            {
                bound = Math.Min(bound, now[c] + gains[c] + otherGains[c]);
            }

            (best, needed) = bound > needed && !tried.Contains((one, other)) ? ((one, other), bound) : (best, needed);
        }
    }

    private Selection Solve(int[] choices)
    {
        var selection = MixProgram.Solve(Fix(menus, choices), ranges, Accuracy, cancellation);
        double[][] utilities = [.. menus.Select(menu => menu.Values.Select((_, k) => menu.Utility(k, selection.Prices)).ToArray())];
        var others = utilities.Sum(each => each.Max()) - whole.Sum(i => utilities[i].Max());
        cuts.Add(new(utilities, others, selection.Welfare));
        return selection;
    }

    private readonly record struct Swap(int Menu, int Choice);

    /// <summary>At any prices within the ranges, the sum of the members' utilities is at least the welfare.</summary>
    private sealed record Cut(double[][] Utilities, double Others, double Welfare)
    {
        public double Bound(int[] whole, int[] choices) => Others + whole.Sum(i => Utilities[i][choices[i]]);
    }
}
