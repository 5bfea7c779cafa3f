namespace ClockExchange.Prosumers.Homes;

/// <summary>
/// Searches for the peak where the cost is not convex in it. A level is tried as in <see cref="PeakSearch"/>. A lower level never
/// makes the energy cheaper, so it saves at most the charge on the difference. That bounds every stretch between tried levels, and
/// the stretch with the lowest bound is halved next.
/// </summary>
internal sealed class PeakBisection(Installation installation, MeterTerms[] meter)
{
    /// <summary>Each trial costs as much as a query without a peak price. After so many the answer hardly improves.</summary>
    private const int MostTrials = 12;

    private readonly PeakCharge peak = installation.Peaks[0];
    private readonly Installation uncharged = installation with { Peaks = [] };

    /// <summary>The levels tried, in rising order, each with the least that the energy can cost under it.</summary>
    private readonly List<(double Level, double Energy)> tried = [];
    private Dispatch? best;

    /// <inheritdoc cref="Planner.Plan"/>
    public static Dispatch? Plan(Installation installation, MeterTerms[] meter, Dispatch? known) =>
        new PeakBisection(installation, meter).Search(known);

    private Dispatch? Search(Dispatch? known)
    {
        if (Planner.Estimate(uncharged, meter, known) is not { } free)
        {
            return null;
        }

        best = Dispatch.Cheaper(Charged(known), free with { Cost = free.Cost + peak.Cost(free.Meter) });
        tried.Add((peak.Highest(free.Meter), free.Cost - free.Gap));

        // The best level is often one at which the cost has a corner: the peak that is paid already, or that of the plan alone.
        Try(peak.Highest((known ?? free).Meter));
        while (tried.Count < MostTrials && Lowest() is var (stretch, bound) && Rounding.Gap(best!.Cost, bound) > 0)
        {
            var isFirstStretchOpen = stretch == 0 && peak.Reached > 0;
            if (!Try(isFirstStretchOpen ? peak.Reached : (Below(stretch) + tried[stretch].Level) / 2))
            {
                break;
            }
        }

        return best!.Above(Lowest().Bound);
    }

    private double Below(int stretch) => stretch == 0 ? peak.Reached : tried[stretch - 1].Level;

    /// <summary>The stretch of levels, named by the trial at its top, in which the cost may be lowest.</summary>
    private (int Stretch, double Bound) Lowest() => tried
        .Select((trial, k) => (Stretch: k, Bound: trial.Energy + (peak.Price * (Below(k) - peak.Reached))))
        .MinBy(each => each.Bound);

    /// <returns>False if there is nothing to learn at this level.</returns>
    private bool Try(double level)
    {
        var place = tried.FindIndex(trial => trial.Level > level - Rounding.Volume);
        if (place < 0 || tried[place].Level < level + Rounding.Volume)
        {
            return false;
        }

        var held = PeakSearch.HeldTo(meter, peak, level);
        if (Planner.Estimate(uncharged, held, best) is not { } dispatch)
        {
            return false;
        }

        tried.Insert(place, (level, Math.Max(tried[place].Energy, dispatch.Cost - dispatch.Gap)));
        best = Dispatch.Cheaper(best, PeakSearch.Charged(dispatch, peak, level));
        return true;
    }

    private Dispatch? Charged(Dispatch? known) => known is null ? null : PeakSearch.Repriced(installation, meter, known);
}
