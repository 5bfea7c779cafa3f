using ClockExchange.Network;
using ClockExchange.Solvers;
using ClockExchange.Studies.Networks;

namespace ClockExchange.Studies.FullInformation;

/// <summary>The best that a market could do if every preference were known.</summary>
/// <param name="Problem">The market and how it must balance.</param>
/// <param name="Status">Optimal once both the allocation and the dual's minimum are proven.</param>
/// <param name="Allocation">The best allocation found, if any.</param>
/// <param name="UpperBound">No allocation has more welfare; null if there is none at all.</param>
/// <param name="Dual">The least Lagrange dual found; null if it falls without end.</param>
public sealed record Optimum(
    WelfareProblem Problem, SolveStatus Status, ValuedAllocation? Allocation, double? UpperBound, Answers? Dual)
{
    /// <summary>Whether <see cref="Dual"/> is proven to be the minimum.</summary>
    public bool DualIsLeast { get; internal init; }

    /// <summary>What the allocation does to the network, if there are both.</summary>
    public NetworkState? Network { get; internal init; }

    /// <summary>Whether every allocation overloads the network. The one given then does so least.</summary>
    public bool NoneFits { get; internal init; }

    /// <summary>The dual less the welfare found. It overstates the duality gap unless the status is optimal.</summary>
    public double? DualityGap => Dual is null || Allocation is null ? null : Math.Max(0, Dual.Dual - Allocation.Welfare);

    public double? RelativeGap => Allocation is { Welfare: not 0 } ? DualityGap / Math.Abs(Allocation.Welfare) : null;

    /// <param name="problem">The market.</param>
    /// <param name="deadline">When to hand back what there is.</param>
    /// <param name="nodes">
    /// The most nodes of each MILP over all binaries. With 0 it searches only near the dual's solution.
    /// </param>
    public static Optimum Find(WelfareProblem problem, Deadline deadline, int nodes = int.MaxValue)
    {
        if (problem.Network is { } network)
        {
            return new NetworkOptimum(problem, network).Find(deadline, nodes);
        }

        var dual = Dualise(problem, deadline.Share(0.95));
        var (best, bound, status) = (dual.Allocation, dual.Answers.Dual, SolveStatus.TimeLimit);
        if (!Meets(best, bound) && !deadline.HasPassed)
        {
            using var search = new AllocationSearch(problem);
            (var found, bound, status) = search.Run(dual, nodes, deadline);
            best = ValuedAllocation.Better(best, found);
        }

        if (best is null && status == SolveStatus.Infeasible)
        {
            return new(problem, status, null, null, dual.IsLeast ? dual.Answers : null) { DualIsLeast = dual.IsLeast };
        }

        // An allocation that reaches the dual proves both. A solver that finds nothing where there is something proves neither.
        var isLeast = dual.IsLeast || Meets(best, dual.Answers.Dual);
        bound = status == SolveStatus.Infeasible ? dual.Answers.Dual : bound;
        status = Meets(best, bound) && isLeast ? SolveStatus.Optimal
            : status == SolveStatus.TimeLimit || (!isLeast && dual.IsLate) ? SolveStatus.TimeLimit
            : SolveStatus.WorkLimit;
        return new(problem, status, best, Math.Max(bound, best?.Welfare ?? bound), dual.Answers) { DualIsLeast = isLeast };
    }

    /// <summary>
    /// Members who all have a supplier seldom need the operator's grid trade, and the problem with it is far smaller.
    /// </summary>
    private static LagrangeDual Dualise(WelfareProblem problem, Deadline deadline)
    {
        if (problem.Balance == Balance.External || problem.Members.Any(member => member.Alone is null))
        {
            return LagrangeDual.Minimise(problem, deadline);
        }

        var eased = LagrangeDual.Minimise(problem.WithGrid(), deadline);
        var balanced = eased.Allocation is { } near ? problem.Evaluate(near.Packages, deadline.Cancellation) : null;
        if (Meets(balanced, eased.Answers.Dual) || deadline.HasPassed)
        {
            return eased with { IsLeast = false, IsLate = deadline.HasPassed, Allocation = balanced };
        }

        var dual = LagrangeDual.Minimise(problem, deadline);
        return dual with
        {
            Answers = dual.Answers.Dual < eased.Answers.Dual ? dual.Answers : eased.Answers,
            Allocation = ValuedAllocation.Better(dual.Allocation, balanced),
        };
    }

    /// <summary>A model and its device agree only to the solver's tolerance, so this allows a little more than the gap.</summary>
    internal static bool Meets(ValuedAllocation? allocation, double bound) =>
        allocation is { Welfare: var welfare } && bound - welfare <= 2 * Miqp.Gap * Math.Max(1, Math.Abs(welfare));
}
