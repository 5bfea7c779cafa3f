using ClockExchange.Solvers;

namespace ClockExchange.Studies.FullInformation;

/// <summary>The welfare problem as one model, searched first near the dual's solution and then everywhere.</summary>
internal sealed class AllocationSearch : IDisposable
{
    private const int NearNodes = 1000;

    private readonly WelfareProblem problem;
    private readonly MemberProgram[] members;
    private readonly Miqp miqp;

    public AllocationSearch(WelfareProblem problem)
    {
        var model = new Model();
        (this.problem, members) = (problem, [.. problem.Members.Select(member => problem.Add(model, member))]);
        for (var j = 0; j < problem.Products.Length; j++)
        {
            problem.AddBalance(model, members, j);
        }

        miqp = new(model);
    }

    /// <summary>The best allocation, a bound on all, and why the search ended.</summary>
    public (ValuedAllocation? Allocation, double Bound, SolveStatus Status) Run(LagrangeDual dual, int nodes, Deadline deadline)
    {
        if (dual.Mixes is { } mixes)
        {
            SearchNear(mixes, dual.Answers.Dual, deadline);
        }

        var found = miqp.Search(new Dictionary<int, double>(), dual.Answers.Dual, nodes, deadline);
        var packages = found.Values is null ? null : Array.ConvertAll(members, member => member.PackageIn(found));
        return (packages is null ? null : problem.Evaluate(packages, deadline.Cancellation), found.Bound, found.Status);
    }

    public void Dispose() => miqp.Dispose();

    /// <summary>
    /// The binaries with which a member runs a package, by their number in the joint model; none if time ran out.
    /// </summary>
    private (int Index, double Value)[] Binaries(MemberProgram member, double[] package, Deadline deadline)
    {
        var model = new Model();
        var volumes = problem.Add(model, member.Member).Package;
        int[] binaries = [.. Enumerable.Range(0, model.Columns.Count).Where(index => model.Columns[index].IsBinary)];
        if (binaries.Length == 0 || deadline.HasPassed)
        {
            return [];
        }

        foreach (var (volume, wanted) in volumes.Zip(package))
        {
            model.Equal(volume, wanted);
        }

        using var relaxation = new Relaxation(model);
        using var milp = relaxation.Linearise(integral: true);
        milp.Set("mip_rel_gap", 1e-4);
        return deadline.Solve(milp).Values is { } values
            ? [.. binaries.Select(index => (member.First + index, Math.Round(values[index])))]
            : [];
    }

    /// <summary>
    /// At most one member for each product needs to mix (Shapley and Folkman). So the binaries on which a member's packages agree
    /// are nearly all, and fixing them leaves a small problem whose optimum is at or near the true one.
    /// </summary>
    private void SearchNear(double[][][] mixes, double bound, Deadline deadline)
    {
        (int Index, double Value)[] Choices(int i) => [.. mixes[i].SelectMany(mix => Binaries(members[i], mix, deadline))];
        var choices = problem.ForEach(members.Length, Choices, deadline.Cancellation)
            .SelectMany(choice => choice).ToLookup(choice => choice.Index, choice => choice.Value);
        miqp.Polish(index => choices[index].FirstOrDefault(), deadline);
        var agreed =
            choices.Where(choice => choice.Distinct().Count() == 1).ToDictionary(choice => choice.Key, choice => choice.First());
        miqp.Search(agreed, bound, NearNodes, deadline.Share(0.8));
    }
}
