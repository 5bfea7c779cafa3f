using System.Diagnostics;
using ClockExchange.Solvers;
using Google.OrTools.LinearSolver;

namespace ClockExchange.Tests.Solvers;

/// <summary>CBC through OR-Tools, as a baseline for the benchmarks. It takes no quadratic objective.</summary>
internal static class Cbc
{
    /// <param name="model">The problem.</param>
    /// <param name="solving">The time in the solver, without that of handing the model over.</param>
    public static Solution Solve(Model model, out TimeSpan solving)
    {
        if (model.Columns.Any(column => column.Penalty > 0))
        {
            throw new ArgumentException("CBC cannot solve a quadratic objective.", nameof(model));
        }

        using var solver = new Solver("clockx", Solver.OptimizationProblemType.CBC_MIXED_INTEGER_PROGRAMMING);
        using var settings = new MPSolverParameters();
        settings.SetDoubleParam(MPSolverParameters.DoubleParam.RELATIVE_MIP_GAP, 0);
        var variables = Load(solver, model);
        var started = Stopwatch.GetTimestamp();
        var status = solver.Solve(settings);
        solving = Stopwatch.GetElapsedTime(started);
        return status switch
        {
            Solver.ResultStatus.OPTIMAL => new(
                SolveStatus.Optimal,
                [.. variables.Select(variable => variable.SolutionValue())],
                solver.Objective().Value(),
                solver.Objective().BestBound()),
            Solver.ResultStatus.INFEASIBLE => Solution.Infeasible,
            _ => throw new InvalidOperationException($"CBC ended with {status}."),
        };
    }

    private static Variable[] Load(Solver solver, Model model)
    {
        var variables = model.Columns.Select(column => solver.MakeVar(column.Least, column.Most, column.IsBinary, "")).ToArray();
        var objective = solver.Objective();
        objective.SetMaximization();
        objective.SetOffset(model.Offset);
        foreach (var (variable, column) in variables.Zip(model.Columns))
        {
            objective.SetCoefficient(variable, column.Gain);
        }

        foreach (var row in model.Rows)
        {
            var constraint = solver.MakeConstraint(row.Least, row.Most);
            foreach (var (variable, weight) in row.Variables.Zip(row.Weights))
            {
                constraint.SetCoefficient(variables[variable], weight);
            }
        }

        return variables;
    }
}
