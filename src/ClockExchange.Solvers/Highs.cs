using System.Globalization;
using System.Runtime.InteropServices;
using static ClockExchange.Solvers.HighsLibrary;

namespace ClockExchange.Solvers;

/// <summary>
/// An LP, MILP or QP held in HiGHS, where it can be changed and solved again from the last basis. HiGHS solves no MIQP.
/// It minimises and the models maximise, so every gain and dual changes sign on the way.
/// </summary>
public sealed class Highs : IDisposable
{
    private readonly nint highs = Create();
    private readonly HashSet<int> binaries = [];
    private bool disposed;

    public Highs(Model model)
    {
        Set("output_flag", "false");
        NativeOutput.Silence();

        // One thread keeps results repeatable; callers spread whole problems over the cores.
        Set("threads", "1");
        Set("mip_rel_gap", 1e-9);
        Set("mip_abs_gap", 1e-9);
        double[] Each(Func<Model.Column, double> part) => [.. model.Columns.Select(part)];
        Columns = model.Columns.Count;
        Check(AddColumns(highs, Columns, Each(each =>
            -each.Gain), Each(each => each.Least), Each(each => each.Most), 0, [], [], []));
        Check(ChangeOffset(highs, -model.Offset));
        Add(model.Rows);
        foreach (var (index, _) in model.Columns.Index().Where(column => column.Item.IsBinary))
        {
            SetBinary(index, true);
        }

        PassPenalties(model);
    }

    public int Columns { get; private set; }

    public int Rows { get; private set; }

    public static Solution Solve(Model model)
    {
        using var highs = new Highs(model);
        return highs.Solve();
    }

    /// <summary>Sets an option by its name in the HiGHS manual.</summary>
    public void Set(string option, string value) => Check(SetOption(highs, option, value));

    public void Set(string option, double value) => Set(option, value.ToString(CultureInfo.InvariantCulture));

    /// <summary>Limits the solves that follow. The clock of HiGHS runs on from one solve to the next.</summary>
    public void LimitTime(TimeSpan limit) => Set("time_limit", GetRunTime(highs) + Math.Max(0, limit.TotalSeconds));

    /// <summary>Adds a variable with these weights in these rows, and returns its number.</summary>
    public int AddColumn(double least, double most, double gain, ReadOnlySpan<int> rows, ReadOnlySpan<double> weights)
    {
        Check(AddColumns(highs, 1, [-gain], [least], [most], rows.Length, [0], rows, weights));
        return Columns++;
    }

    public void Add(IReadOnlyList<Model.Row> rows)
    {
        var (starts, variables, weights) = (new List<int>(), new List<int>(), new List<double>());
        foreach (var row in rows)
        {
            starts.Add(variables.Count);
            variables.AddRange(row.Variables);
            weights.AddRange(row.Weights);
        }

        Check(AddRows(
            highs, rows.Count, [.. rows.Select(row => row.Least)], [.. rows.Select(row => row.Most)], variables.Count,
            CollectionsMarshal.AsSpan(starts), CollectionsMarshal.AsSpan(variables), CollectionsMarshal.AsSpan(weights)));
        Rows += rows.Count;
    }

    /// <summary>Replaces the gains of the variables from <paramref name="first"/> on.</summary>
    public void SetGains(int first, double[] gains) =>
        Check(ChangeCosts(highs, first, first + gains.Length - 1, Array.ConvertAll(gains, gain => -gain)));

    public void SetBounds(int column, double least, double most) => Check(ChangeColumnBounds(highs, column, least, most));

    public void SetRowBounds(int row, double least, double most) => Check(ChangeRowBounds(highs, row, least, most));

    public void SetBinary(int column, bool binary)
    {
        Check(ChangeIntegrality(highs, column, binary ? 1 : 0));
        _ = binary ? binaries.Add(column) : binaries.Remove(column);
    }

    /// <summary>Offers the next MILP solve a point to beat.</summary>
    public void StartFrom(double[] values) => Check(SetSolution(highs, values, 0, 0, 0));

    /// <exception cref="InvalidOperationException">The problem is unbounded, or the solver failed.</exception>
    public Solution Solve()
    {
        _ = Run(highs);
        if (Status() is null)
        {
            // A warm start, presolve or the primal simplex method can end in numerical trouble that a plain solve does not meet.
            Check(ClearSolver(highs));
            Set("simplex_strategy", 1);
            Set("presolve", "off");
            _ = Run(highs);
        }

        var status = Status() ?? throw new InvalidOperationException($"HiGHS ended with model status {GetModelStatus(highs)}.");
        if (status == SolveStatus.Infeasible)
        {
            return Solution.Infeasible;
        }

        var (values, duals) = (new double[Columns], new double[Rows]);
        Check(GetSolution(highs, values, 0, 0, duals));
        const int FeasiblePoint = 2;
        var found = status == SolveStatus.Optimal
            || (GetInfo(highs, "primal_solution_status", out int point) == 0 && point == FeasiblePoint);
        var objective = found ? -GetObjective(highs) : double.NegativeInfinity;
        var bound = binaries.Count > 0 && GetInfo(highs, "mip_dual_bound", out double proven) == 0 ? -proven
            : status == SolveStatus.Optimal ? objective
            : double.PositiveInfinity;
        return new(status, found ? values : null, objective, bound) { Duals = Array.ConvertAll(duals, dual => -dual) };
    }

    public void Dispose()
    {
        if (!disposed)
        {
            disposed = true;
            Destroy(highs);
        }
    }

    private static void Check(int status)
    {
        if (status < 0)
        {
            throw new InvalidOperationException("HiGHS refused the problem or an option.");
        }
    }

    private SolveStatus? Status() => GetModelStatus(highs) switch
    {
        6 or 7 => SolveStatus.Optimal,

        // 9 is "infeasible or unbounded", and no model here is unbounded.
        8 or 9 => SolveStatus.Infeasible,
        13 => SolveStatus.TimeLimit,
        14 or 16 => SolveStatus.WorkLimit,
        _ => null,
    };

    private void PassPenalties(Model model)
    {
        int[] penalised = [.. Enumerable.Range(0, Columns).Where(index => model.Columns[index].Penalty > 0)];
        if (penalised.Length > 0)
        {
            const int Triangular = 1;
            int[] starts = [.. Enumerable.Range(0, Columns).Select(index => Array.BinarySearch(penalised, index))
                .Select(at => at < 0 ? ~at : at)];
            double[] weights = [.. penalised.Select(index => 2 * model.Columns[index].Penalty)];
            Check(PassHessian(highs, Columns, penalised.Length, Triangular, starts, penalised, weights));
        }
    }
}
