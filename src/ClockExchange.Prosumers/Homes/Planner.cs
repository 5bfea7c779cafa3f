namespace ClockExchange.Prosumers.Homes;

/// <summary>Finds a household's cheapest dispatch, by the fastest method that applies.</summary>
internal static class Planner
{
    /// <summary>Up to this many ways to start the appliances, trying each with the kernel beats the general solver.</summary>
    private const int MostStarts = 300;

    /// <summary>The cheapest dispatch. It is proven best, unless many slots have an open direction or the solver gives up.</summary>
    /// <param name="installation">The devices.</param>
    /// <param name="meter">What the meter's flow costs.</param>
    /// <param name="known">A dispatch that keeps the same limits, if there is one. The result costs no more.</param>
    /// <returns>Null if the meter's ranges cannot be kept.</returns>
    public static Dispatch? Plan(Installation installation, MeterTerms[] meter, Dispatch? known = null)
    {
        if (installation.Peaks.Length > 0)
        {
            return WithPeaks(installation, meter, known);
        }

        if (Apart(installation, meter) is { } apart)
        {
            return apart;
        }

        if (installation is { Stores: [], Runs: [_] })
        {
            return Dispatch.Of(installation, meter, [], [StartSearch.Best(installation, meter, [], installation.FirstStarts, 0)]);
        }

        return installation is { Stores.Length: <= 1, StartChoices: <= MostStarts }
            ? ByTrial(installation, meter)
            : Together(installation, meter, JointSearch.Plan(installation, meter, known), known);
    }

    /// <summary>
    /// The same for a query, whose answer can state a gap. With a peak price and many negative prices, a proof would take a
    /// hundred times as long.
    /// </summary>
    public static Dispatch? Answer(Installation installation, MeterTerms[] meter, Dispatch alone)
    {
        var mayWaste = Array.Exists(installation.Stores, store => store.IsLossy);
        return installation.Peaks.Length == 1 && mayWaste && meter.Count(slot => slot.LeastPrice < 0) > JointSearch.MostTried
            ? Gentle(installation, meter, PeakBisection.Plan(installation, meter, alone))
            : Plan(installation, meter, alone);
    }

    /// <summary>A good dispatch with its gap, for a search that needs many. The installation has no peak charge.</summary>
    public static Dispatch? Estimate(Installation installation, MeterTerms[] meter, Dispatch? known) =>
        installation is { Stores: [] } or { Stores: [_], StartChoices: 1 }
            ? Plan(installation, meter, known)
            : JointSearch.Estimate(installation, meter, known) ?? HouseholdSolver.Solve(installation, meter, known);

    private static Dispatch? WithPeaks(Installation installation, MeterTerms[] meter, Dispatch? known)
    {
        if (PeakSearch.Applies(installation, meter))
        {
            return PeakSearch.Plan(installation, meter);
        }

        if (!JointSearch.IsHard(installation, meter))
        {
            return Together(installation, meter, found: null, known);
        }

        return installation.Peaks.Length == 1
            ? Gentle(installation, meter, PeakBisection.Plan(installation, meter, known))
            : Together(installation, meter, JointSearch.Estimate(installation, meter, known), known);
    }

    /// <summary>Each device planned alone, or null where that is not proven best.</summary>
    private static Dispatch? Apart(Installation installation, MeterTerms[] meter) =>
        installation is { Stores.Length: > 1 } or { StartChoices: > 1 }
            ? Gentle(installation, meter, Decoupling.Plan(installation, meter))
            : null;

    /// <summary>What a joint search has found, or else the general solver's dispatch.</summary>
    private static Dispatch? Together(Installation installation, MeterTerms[] meter, Dispatch? found, Dispatch? known) =>
        Gentle(installation, meter, found ?? HouseholdSolver.Solve(installation, meter, known));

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
        var stores = installation.Stores.Length;

        // A store that takes less may leave solar over where an earlier one discharges, so all but the last get a second turn.
        for (var turn = 0; dispatch is not null && turn < (2 * stores) - 1; turn++)
        {
            var s = turn % stores;
            var isDue = turn < stores || installation.Stores[(s + 1)..].Any(store => store.MayDischarge);
            if (isDue && DischargesWhileCurtailing(installation, dispatch, s))
            {
                var gentler = Replan(installation, PeakSearch.HeldTo(installation, meter, dispatch), dispatch, s);
                var costsNoMore = gentler is not null && Rounding.Gap(gentler.Cost, dispatch.Cost) == 0;
                dispatch = costsNoMore ? gentler! with { Gap = dispatch.Gap } : dispatch;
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

    /// <summary>Every way to start the runs.</summary>
    private static List<int[]> AllStarts(ApplianceRun[] runs)
    {
        List<int[]> ways = [[]];
        foreach (var run in runs)
        {
            ways = [.. from way in ways from start in Enumerable.Range(run.FirstStart, run.Starts) select (int[])[.. way, start]];
        }

        return ways;
    }
}
