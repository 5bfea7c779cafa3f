namespace ClockExchange.Auto;

/// <summary>
/// Picks one whole package from each menu that cannot be mixed. It dives from the linear program, swaps one or two choices at a
/// time, and then dives again from each package that the program wanted and did not get. If every menu has guesses, it
/// only swaps from the best of those.
/// </summary>
internal sealed class WholeChoices
{
    public const int Open = -1;

    /// <summary>Enough to rank choices. The mix that is awarded is solved again, more exactly.</summary>
    private const double Accuracy = 1e-6;

    /// <summary>They are counted, not timed, so that results repeat.</summary>
    private const int MostSolves = 100;

    /// <summary>Offers that were drawn to fit need little search, and the next round goes on from its result.</summary>
    private const int SolvesAfterGuesses = 10;

    /// <summary>A package with less weight than this in the linear program is not worth a dive of its own.</summary>
    private const double WantedWeight = 0.02;

    /// <summary>A menu with this much weight on one package has made its choice.</summary>
    private const double DecidedWeight = 0.99;

    /// <summary>Each step of a dive fixes one in this many undecided menus, so its length grows with their logarithm.</summary>
    private const int FixOneIn = 8;

    /// <summary>A swap is tried only if it may close this share of the gap to the linear program.</summary>
    private const double LeastGain = 0.01;

    private readonly IReadOnlyList<Menu> menus;
    private readonly PriceBand[] ranges;
    private readonly CancellationToken cancellation;
    private readonly int[] whole;
    private readonly SwapBounds bounds;

    private int budget = MostSolves;

    private WholeChoices(IReadOnlyList<Menu> menus, PriceBand[] ranges, CancellationToken cancellation)
    {
        this.menus = menus;
        this.ranges = ranges;
        this.cancellation = cancellation;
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
        var starts = Enumerable.Range(0, whole.Max(i => menus[i].Guesses.Length)).Select(rank => Guess(open, rank)).ToList();
        if (Array.TrueForAll(whole, i => menus[i].Guesses.Length > 0))
        {
            budget = SolvesAfterGuesses;
            return Improve(starts.MaxBy(start => start.Welfare), root).Choices;
        }

        var best = Improve(starts.Append(Dive(open, root)).MaxBy(start => start.Welfare), root);
        var wanted = from i in whole
                     from choice in root.Weights[i].Index()
                     where choice.Item > WantedWeight
                     orderby choice.Item descending
                     select new Swap(i, choice.Index);
        foreach (var swap in wanted.TakeWhile(_ => budget > 0).Where(swap => best.Choices[swap.Menu] != swap.Choice))
        {
            var start = swap.On(open);
            var relaxed = Solve(start);
            if (relaxed.Welfare > best.Welfare)
            {
                var rival = Improve(Dive(start, relaxed), root);
                best = rival.Welfare > best.Welfare ? rival : best;
            }
        }

        return best.Choices;
    }

    private Pick Guess(int[] open, int rank)
    {
        var choices = (int[])open.Clone();
        foreach (var i in whole)
        {
            choices[i] = menus[i].Guesses.ElementAtOrDefault(rank);
        }

        return new(choices, Solve(choices).Welfare);
    }

    /// <summary>Fixes the most decided choices and solves again, until all are fixed.</summary>
    private Pick Dive(int[] start, Selection selection)
    {
        var choices = (int[])start.Clone();
        while (Array.FindAll(whole, i => choices[i] == Open) is [_, ..] open)
        {
            var weights = selection.Weights;
            var decided = open.Count(i => weights[i].Max() > DecidedWeight);
            var fixing = decided + 1 + ((open.Length - decided) / FixOneIn);
            foreach (var i in open.OrderByDescending(i => weights[i].Max()).Take(fixing))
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
        while (budget > 0 && root.Welfare > pick.Welfare)
        {
            var needed = pick.Welfare + (LeastGain * (root.Welfare - pick.Welfare));
            if (bounds.MostPromising(pick.Choices, needed, tried) is not var (one, other))
            {
                break;
            }

            tried.Add((one, other));
            var trial = one.On(other.On(pick.Choices));
            var welfare = Solve(trial).Welfare;
            pick = welfare > pick.Welfare ? new(trial, welfare) : pick;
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
