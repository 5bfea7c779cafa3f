namespace ClockExchange.Auto;

/// <summary>The three ways in which the auction solves its match. Each weighs the packages of every party's menu.</summary>
internal class Matcher(SearchTuning tuning)
{
    // Each accuracy is the share of the first duality gap at which the solver stops.

    /// <summary>Well below any tolerance that the result is compared with.</summary>
    private const double RelaxedAccuracy = 1e-7;

    /// <summary>Near the limit of the arithmetic, since these weights are awarded.</summary>
    private const double AwardAccuracy = 1e-11;

    /// <summary>Whether the last proposal is near enough to all limits besides balance to be worth a closing round.</summary>
    public virtual bool MayClose => true;

    /// <summary>Adds the prices that differ by place.</summary>
    public virtual Announcement Localise(Announcement announcement, int round) => announcement;

    /// <summary>Notes how an allocation stands with those limits.</summary>
    public virtual Allocation Judge(Allocation allocation) => allocation;

    /// <summary>Mixes all menus roughly, for the sake of the prices.</summary>
    public virtual Selection Propose(Party[] parties, PriceBand[] box, CancellationToken cancellation) =>
        MixProgram.Solve(MenusOf(parties), box, tuning.Accuracy, cancellation);

    /// <summary>Mixes even the menus that cannot be mixed.</summary>
    public virtual double[][] Relax(Party[] parties, PriceBand[] ranges, CancellationToken cancellation) =>
        MixProgram.Solve(MenusOf(parties), ranges, RelaxedAccuracy, cancellation).Weights;

    /// <summary>Takes one whole package from each menu that cannot be mixed, and mixes the others.</summary>
    public virtual double[][] Choose(Party[] parties, PriceBand[] ranges, CancellationToken cancellation)
    {
        var menus = MenusOf(parties);
        var choices = WholeChoices.Find(menus, ranges, cancellation);
        var mixed = MixProgram.Solve(WholeChoices.Fix(menus, choices), ranges, AwardAccuracy, cancellation).Weights;
        return [.. choices.Select((choice, p) => choice == WholeChoices.Open ? mixed[p] : menus[p].WeightsOfOnly(choice))];
    }

    private static Menu[] MenusOf(Party[] parties) => Array.ConvertAll(parties, party => party.Menu);
}
