namespace ClockExchange.Prosumers.Homes;

/// <summary>Finds a household's cheapest dispatch, by the fastest method that applies.</summary>
internal static class Planner
{
    /// <summary>Up to this many ways to start the appliances, trying each with the kernel beats the general solver.</summary>
    private const int MostStarts = 300;

    /// <param name="installation">The devices.</param>
    /// <param name="meter">What the meter's flow costs.</param>
    /// <param name="known">A dispatch that keeps the same limits, if there is one. The result costs no more.</param>
    /// <returns>Null if the meter's ranges cannot be kept.</returns>
    public static Dispatch? Plan(Installation installation, MeterTerms[] meter, Dispatch? known = null)
    {
        if (installation.Peaks.Length > 0)
        {
            return PeakSearch.Applies(installation, meter)
                ? PeakSearch.Plan(installation, meter)
                : Together(installation, meter, known);
        }

        var starts = installation.StartChoices;
        if ((installation.Stores.Length > 1 || starts > 1) && Decoupling.Plan(installation, meter) is { } apart)
        {
            return Gentle(installation, meter, apart);
        }

        if (installation is { Stores: [], Runs: [_] })
        {
            return Dispatch.Of(installation, meter, [], [StartSearch.Best(installation, meter, [], installation.FirstStarts, 0)]);
        }

        if (installation.Stores.Length <= 1 && starts <= MostStarts)
        {
            return ByTrial(installation, meter);
        }

        return Together(installation, meter, known);
    }

    private static Dispatch? Together(Installation installation, MeterTerms[] meter, Dispatch? known) => Gentle(
        installation, meter, JointSearch.Plan(installation, meter, known) ?? HouseholdSolver.Solve(installation, meter, known));

    /// <summary>The best dispatch in which all but one store keep their flows, or null if rounding leaves none.</summary>
    private static Dispatch? Replan(Installation installation, MeterTerms[] meter, Dispatch dispatch, int store)
    {
        var around = installation.Around(meter, dispatch.Flows, dispatch.Starts, store);
        return StoreKernel.Solve(installation.Stores[store], around) is { } flows
            ? Dispatch.Of(installation, meter, dispatch.FlowsWith(store, flows), dispatch.Starts)
            : null;
    }

    /// <summary>Plans each store again that discharges while generation is curtailed. The kernel does so only for a gain.</summary>
    private static Dispatch? Gentle(Installation installation, MeterTerms[] meter, Dispatch? dispatch)
    {
        for (var s = 0; dispatch is not null && s < dispatch.Flows.Length; s++)
        {
            if (DischargesWhileCurtailing(installation, dispatch, s)
                && Replan(installation, PeakSearch.HeldTo(installation, meter, dispatch), dispatch, s) is { } gentler
                && Rounding.Gap(gentler.Cost, dispatch.Cost) == 0)
            {
                dispatch = gentler with { Gap = dispatch.Gap };
            }
        }

        return dispatch;
    }

    private static bool DischargesWhileCurtailing(Installation installation, Dispatch dispatch, int store)
    {
        var flows = dispatch.Flows[store];
        return Array.Exists(flows, flow => flow < -Rounding.Solver)
            && dispatch.Curtailed(installation).Where((lost, h) => Math.Min(lost, -flows[h]) > Rounding.Solver).Any();
    }

    private static Dispatch? ByTrial(Installation installation, MeterTerms[] meter)
    {
        Dispatch? best = null;
        foreach (var starts in AllStarts(installation.Runs))
        {
            if (installation.Stores is not [var store])
            {
                best = Dispatch.Cheaper(best, Dispatch.Of(installation, meter, [], starts));
            }
            else if (StoreKernel.Solve(store, installation.Around(meter, [], starts, store: 0)) is { } flows)
            {
                best = Dispatch.Cheaper(best, Dispatch.Of(installation, meter, [flows], starts));
            }
        }

        return best;
    }

    private static IEnumerable<int[]> AllStarts(ApplianceRun[] runs) => runs.Aggregate(
        (IEnumerable<int[]>)[[]],
        (ways, run) => from way in ways
                       from start in Enumerable.Range(run.FirstStart, run.Starts)
                       select (int[])[.. way, start]);
}
