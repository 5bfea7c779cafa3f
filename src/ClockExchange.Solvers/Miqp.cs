namespace ClockExchange.Solvers;

/// <summary>
/// Solves any <see cref="Model"/> by outer approximation. A MILP over tangents bounds it and proposes binaries; with those fixed,
/// the QP gives a true solution, and the tangents for the next MILP.
/// </summary>
public sealed class Miqp(Model model) : IDisposable
{
    /// <summary>The relative gap at which a solution counts as optimal.</summary>
    public const double Gap = 1e-6;

    private readonly List<Model.Row> cuts = [];

    private Relaxation Relaxation { get; } = new(model);

    private int[] Binaries { get; } = [.. Enumerable.Range(0, model.Columns.Count).Where(index => model.Columns[index].IsBinary)];

    /// <summary>The best solution so far, or null.</summary>
    private Solution? Best { get; set; }

    public static Solution Solve(Model model, Deadline deadline)
    {
        using var miqp = new Miqp(model);
        return miqp.Binaries.Length == 0
            ? miqp.Relaxation.Solve(0, deadline)
            : miqp.Search(new Dictionary<int, double>(), double.PositiveInfinity, int.MaxValue, deadline);
    }

    private bool Reaches(double bound) =>
        Best is not null && bound - Best.Objective <= Gap * Math.Max(1, Math.Abs(Best.Objective));

    /// <summary>Solves the QP that is left with these values of the binaries, and keeps the solution if it is the best.</summary>
    public void Polish(Func<int, double> binary, Deadline deadline)
    {
        foreach (var index in Binaries)
        {
            Relaxation.Lp.SetBounds(index, Math.Round(binary(index)), Math.Round(binary(index)));
        }

        var solution = Relaxation.Solve(Gap / 100, deadline);
        if (solution.Values is { } values)
        {
            cuts.AddRange(Relaxation.TangentsAround(values, Best is null ? 5 : 0));
            Keep(solution);
        }
    }

    /// <summary>Searches with some binaries fixed. The bound that it returns holds for those values only.</summary>
    /// <param name="fixings">The value of each binary that is fixed.</param>
    /// <param name="bound">What no solution is known to beat.</param>
    /// <param name="nodes">The most nodes of each MILP. Unlike time, this limit gives the same result on every machine.</param>
    /// <param name="deadline">When to stop.</param>
    public Solution Search(IReadOnlyDictionary<int, double> fixings, double bound, int nodes, Deadline deadline)
    {
        const int MostPasses = 100;
        var status = nodes > 0 ? SolveStatus.Optimal : SolveStatus.WorkLimit;
        for (var pass = 0; status == SolveStatus.Optimal && !Reaches(bound); pass++)
        {
            var proposal = Propose(fixings, nodes, deadline.Share(0.95));

            // A MILP stopped before its first LP reports 0.
            bound = proposal is { Status: not SolveStatus.Optimal, Bound: 0 } ? bound : Math.Min(bound, proposal.Bound);
            status = pass < MostPasses ? proposal.Status : SolveStatus.WorkLimit;
            if (proposal.Values is { } values)
            {
                cuts.AddRange(Relaxation.TangentsAround(values, 0));
                Polish(index => values[index], deadline);
                Keep(Relaxation.Corrected(proposal));
            }
        }

        return Best is null
            ? new(status, null, double.NegativeInfinity, bound)
            : Best with { Status = Reaches(bound) ? SolveStatus.Optimal : status, Bound = Math.Max(bound, Best.Objective) };
    }

    public void Dispose() => Relaxation.Dispose();

    private Solution Propose(IReadOnlyDictionary<int, double> fixings, int nodes, Deadline deadline)
    {
        using var milp = Relaxation.Linearise(integral: true);
        milp.Add(cuts);
        milp.Set("mip_rel_gap", Gap / 2);
        milp.Set("mip_max_nodes", nodes);
        milp.Set("mip_feasibility_tolerance", 1e-7);

        // The heuristics solve smaller MILPs over all the tangents, which takes longer than the search that they should shorten.
        milp.Set("mip_heuristic_effort", 0);
        foreach (var heuristic in (string[])["rins", "rens", "root_reduced_cost", "feasibility_jump"])
        {
            milp.Set($"mip_heuristic_run_{heuristic}", "false");
        }

        foreach (var (index, value) in fixings)
        {
            milp.SetBounds(index, value, value);
        }

        if (Best?.Values is { } start)
        {
            milp.StartFrom(start);
        }

        return deadline.Solve(milp);
    }

    private void Keep(Solution solution) => Best = Best is null || solution.Objective > Best.Objective ? solution : Best;
}
