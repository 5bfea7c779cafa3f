namespace ClockExchange.Solvers;

public enum SolveStatus
{
    Optimal,
    TimeLimit,

    /// <summary>It used up its iterations or nodes.</summary>
    WorkLimit,
    Infeasible,
}

/// <summary>What a solver found.</summary>
/// <param name="Status">Why it stopped.</param>
/// <param name="Values">The best point, or null if it found none.</param>
/// <param name="Objective">The objective at that point.</param>
/// <param name="Bound">No feasible point is better than this.</param>
public sealed record Solution(SolveStatus Status, double[]? Values, double Objective, double Bound)
{
    public static Solution Infeasible { get; } =
        new(SolveStatus.Infeasible, null, double.NegativeInfinity, double.NegativeInfinity);

    /// <summary>For an LP or QP, what the objective gains as each row's limit rises by one.</summary>
    public double[] Duals { get; init; } = [];

    public double this[Linear expression] => Values is { } values
        ? expression.Constant + expression.Terms.Sum(term => term.Weight * values[term.Variable])
        : throw new InvalidOperationException($"The solver found no solution: {Status}.");
}
