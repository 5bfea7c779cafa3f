using System.Diagnostics;
using ClockExchange.Solvers;
using Google.Protobuf;
using OperationsResearch;
using Builder = Google.OrTools.ModelBuilder;

namespace ClockExchange.Tests.Solvers;

/// <summary>SCIP through OR-Tools: the oracle of the tests and the baseline of the benchmarks.</summary>
internal static class Scip
{
    private const string Heuristics =
        "adaptivediving alns clique completesol conflictdiving crossover distributiondiving farkasdiving feaspump fracdiving " +
        "gins guideddiving indicator indicatordiving intshifting linesearchdiving locks lpface mpec multistart nlpdiving " +
        "objpscostdiving ofins oneopt padm pscostdiving randrounding rens reoptsols rins rootsoldiving rounding " +
        "shiftandpropagate shifting simplerounding subnlp trivial trivialnegation trysol undercover vbounds veclendiving " +
        "zirounding";

    /// <summary>Settings that switch off every default heuristic. OR-Tools cannot reach SCIP's switch for them all.</summary>
    public static string NoHeuristics { get; } =
        string.Join('\n', Heuristics.Split(' ').Select(name => $"heuristics/{name}/freq = -1"));

    public static Solution Solve(Model model) => Solve(model, "", out _);

    /// <param name="model">The problem.</param>
    /// <param name="settings">Lines of a SCIP parameter file.</param>
    /// <param name="solving">The time in the solver, without that of handing the model over.</param>
    public static Solution Solve(Model model, string settings, out TimeSpan solving)
    {
        var loaded = Load(model);
        var solver = new Builder.Solver("scip");
        solver.SetSolverSpecificParameters("limits/gap = 0\n" + settings);
        var started = Stopwatch.GetTimestamp();
        var status = solver.Solve(loaded);
        solving = Stopwatch.GetElapsedTime(started);
        return status switch
        {
            Builder.SolveStatus.OPTIMAL => new(
                SolveStatus.Optimal,
                [.. Enumerable.Range(0, model.Columns.Count).Select(index => solver.Value(loaded.VarFromIndex(index)))],
                solver.ObjectiveValue,
                solver.BestObjectiveBound),
            Builder.SolveStatus.INFEASIBLE => Solution.Infeasible,
            _ => throw new InvalidOperationException($"SCIP ended with {status}."),
        };
    }

    // The C# API of OR-Tools has no quadratic objective; a model file is the only way in.
    private static Builder.Model Load(Model model)
    {
        var folder = Directory.CreateTempSubdirectory("clockx");
        try
        {
            var path = Path.Combine(folder.FullName, "model.pb");
            File.WriteAllBytes(path, ToProto(model).ToByteArray());
            var loaded = new Builder.Model();
            return loaded.ImportFromFile(path) ? loaded : throw new InvalidOperationException("OR-Tools refused the model.");
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static MPModelProto ToProto(Model model)
    {
        var proto = new MPModelProto { Maximize = true, ObjectiveOffset = model.Offset };
        foreach (var (index, column) in model.Columns.Index())
        {
            proto.Variable.Add(new MPVariableProto
            {
                LowerBound = column.Least,
                UpperBound = column.Most,
                IsInteger = column.IsBinary,
                ObjectiveCoefficient = column.Gain,
            });
            if (column.Penalty > 0)
            {
                proto.QuadraticObjective ??= new();
                proto.QuadraticObjective.Qvar1Index.Add(index);
                proto.QuadraticObjective.Qvar2Index.Add(index);
                proto.QuadraticObjective.Coefficient.Add(-column.Penalty);
            }
        }

        proto.Constraint.AddRange(model.Rows.Select(row => new MPConstraintProto
        {
            VarIndex = { row.Variables },
            Coefficient = { row.Weights },
            LowerBound = row.Least,
            UpperBound = row.Most,
        }));
        return proto;
    }
}
