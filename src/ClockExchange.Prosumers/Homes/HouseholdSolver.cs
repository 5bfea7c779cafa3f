using ClockExchange.Solvers;

namespace ClockExchange.Prosumers.Homes;

/// <summary>Plans any household with the general solver.</summary>
internal static class HouseholdSolver
{
    /// <summary>The search ends here with the best dispatch found. A count, and not a time, keeps results repeatable.</summary>
    private const int MostNodes = 2000;

    /// <inheritdoc cref="Planner.Plan"/>
    public static Dispatch? Solve(Installation installation, MeterTerms[] meter, Dispatch? known = null)
    {
        // Wasting energy rarely pays, so binaries forbid it only once it has happened.
        var (devices, solution) = Solve(installation, meter, oneWay: false);
        if (solution.Values is not null && devices.Wastes(solution))
        {
            (devices, solution) = Solve(installation, meter, oneWay: true);
        }

        var found = solution.Values is null ? null : Complete(installation, meter, devices, solution);
        if (found is not null && solution.Status == SolveStatus.Optimal)
        {
            return found;
        }

        var kept = known is null ? null : PeakSearch.Repriced(installation, meter, known);
        return Dispatch.Cheaper(found, kept)?.Above(-solution.Bound);
    }

    private static Dispatch? Complete(Installation installation, MeterTerms[] meter, HouseholdModel devices, Solution solution)
    {
        // Curtailing for a negative price must not raise the peak that the solver chose.
        var solved = Array.ConvertAll(devices.Meter, flow => solution[flow]);
        var held = installation.Peaks.Aggregate(meter, (terms, peak) => PeakSearch.HeldTo(terms, peak, peak.Highest(solved)));
        return Dispatch.Of(installation, held, devices.Flows(solution), devices.Starts(solution));
    }

    private static (HouseholdModel Devices, Solution Solution) Solve(Installation installation, MeterTerms[] meter, bool oneWay)
    {
        var model = new Model();
        var devices = new HouseholdModel(model, installation, oneWay);
        foreach (var (h, (pivot, above, below, range, step, peak)) in meter.Index())
        {
            var possible = installation.PossibleFlows(h, range);
            var up = model.Continuous(Math.Max(0, possible.Low - pivot), Math.Max(0, possible.High - pivot));
            var down = model.Continuous(Math.Max(0, pivot - possible.High), Math.Max(0, pivot - possible.Low));
            model.Equal(devices.Meter[h], pivot + up - down);
            model.Gain((below * down) - (above * up));
            if (above < below)
            {
                devices.OneWayThroughMeter(h, up, down, new(possible.Low - pivot, possible.High - pivot), pivot);
            }

            foreach (var surcharge in new[] { step, peak }.Where(each => each.Rate != 0))
            {
                // Where the meter runs one way only, counting that way alone gives the solver a tighter bound.
                var flow = (surcharge.Rate > 0, surcharge.At >= pivot) switch
                {
                    (true, true) => pivot + up,
                    (false, false) => pivot - down,
                    _ => pivot + up - down,
                };
                var beyond = model.Continuous(0, double.PositiveInfinity);
                model.AtMost(Math.Sign(surcharge.Rate) * (flow - surcharge.At), beyond);
                model.Gain(-Math.Abs(surcharge.Rate) * beyond);
            }
        }

        using var highs = new Highs(model);

        // The defaults would leave errors that the market could take for inconsistent answers.
        highs.Set("mip_feasibility_tolerance", 1e-8);
        highs.Set("dual_feasibility_tolerance", 1e-9);
        highs.Set("mip_max_nodes", MostNodes);
        return (devices, highs.Solve());
    }
}
