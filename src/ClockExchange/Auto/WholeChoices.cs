namespace ClockExchange.Auto;

/// <summary>
/// Picks one whole package from each menu that cannot be mixed. It dives from the linear program, swaps one or two choices at a
/// time, and then dives again from each package that the program wanted and did not get.
/// </summary>
internal sealed class WholeChoices
{
    public const int Open = -1;

    private const double Accuracy = 1e-6;

    private readonly IReadOnlyList<Menu> menus;
    private readonly PriceBand[] ranges;
    private readonly CancellationToken cancellation;
    private readonly int[] whole;
    private readonly SwapBounds bounds;

    /// <summary>The solves still allowed. They are counted, not timed, so that results repeat.</summary>
    private int budget = 100;

    private WholeChoices(IReadOnlyList<Menu> menus, PriceBand[] ranges, CancellationToken cancellation)
    {
        (this.menus, this.ranges, this.cancellation) = (menus, ranges, cancellation);
        whole = [.. Enumerable.Range(0, menus.Count).Where(i => menus[i] is { Mixes: false, Values.Length: > 1 })];
        bounds = new(menus, whole);
    }

    /// <summary>The choice from each menu that cannot be mixed, and <see cref="Open"/> for the others.</summary>
    public static int[] Find(IReadOnlyList<Menu> menus, PriceBand[] ranges, CancellationToken cancellation)
    {
        var search = new WholeChoices(menus, ranges, cancellation);
        int[] open = [.. menus.Select(_ => Open)];
        return search.whole.Length > 0 ? search.Search(open) : open;
    }

    public static Menu[] Fix(IReadOnlyList<Menu> menus, int[] choices) =>
        [.. menus.Select((menu, i) => choices[i] == Open ? menu : menu.Only(choices[i]))];

    private int[] Search(int[] open)
    {
        var root = Solve(open);
        var best = Improve(Dive(open, root, double.NegativeInfinity)!.Value, root);
        var wanted = from i in whole
                     from choice in root.Weights[i].Index()
                     where choice.Item > 0.02
                     orderby choice.Item descending
                     select new Swap(i, choice.Index);
        foreach (var swap in wanted.TakeWhile(_ => budget > 0).Where(swap => best.Choices[swap.Menu] != swap.Choice))
        {
            var start = swap.On(open);
            if (Dive(start, Solve(start), best.Welfare) is { } dived && Improve(dived, root) is var rival
                && rival.Welfare > best.Welfare)
            {
                best = rival;
            }
        }

        return best.Choices;
    }

    /// <summary>
    /// Fixes the most decided choices and solves again, until all are fixed. Null if its start cannot beat the floor.
    /// </summary>
    private Pick? Dive(int[] start, Selection selection, double floor)
    {
        if (selection.Welfare <= floor)
        {
            return null;
        }

        var choices = (int[])start.Clone();
        while (Array.FindAll(whole, i => choices[i] == Open) is [_, ..] open)
        {
            var weights = selection.Weights;
            var decided = open.Count(i => weights[i].Max() > 0.99);
            foreach (var i in open.OrderByDescending(i => weights[i].Max()).Take(decided + 1 + ((open.Length - decided) / 8)))
            {
                choices[i] = Array.IndexOf(weights[i], weights[i].Max());
            }

            selection = Solve(choices);
        }

        return new(choices, selection.Welfare);
    }

    private Pick Improve(Pick pick, Selection root)
    {
        var tried = new HashSet<(Swap, Swap)>();
        while (budget > 0
            && root.Welfare - pick.Welfare is > 0 and var gap
            && bounds.MostPromising(pick.Choices, pick.Welfare + (0.01 * gap), tried) is var (one, other))
        {
            tried.Add((one, other));
            var trial = one.On(other.On(pick.Choices));
            pick = Solve(trial).Welfare is var welfare && welfare > pick.Welfare ? new(trial, welfare) : pick;
        }

        return pick;
    }

    private Selection Solve(int[] choices)
    {
        budget--;
        var selection = MixProgram.Solve(Fix(menus, choices), ranges, Accuracy, cancellation);
        bounds.Add(selection.Prices);
        return selection;
    }

    private readonly record struct Pick(int[] Choices, double Welfare);
}
