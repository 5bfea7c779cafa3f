namespace ClockExchange.Solvers;

/// <summary>
/// A model as an LP: binaries may be fractions, and each square is a variable of its own that lies above some of its tangents.
/// Those variables follow the model's. Adding tangents where a solution lies closes in on the QP, and never cuts off its optimum.
/// </summary>
public sealed class Relaxation : IDisposable
{
    private const int FirstTangents = 4;

    private readonly Model model;
    private readonly int[] curved;
    private double tolerance;

    public Relaxation(Model model)
    {
        this.model = model;
        curved = [.. Enumerable.Range(0, model.Columns.Count).Where(index => model.Columns[index].Penalty > 0)];
        Lp = Linearise(integral: false);
        SetTolerance(1e-9);
    }

    /// <summary>The LP. A caller may change it and add to it.</summary>
    public Highs Lp { get; }

    /// <summary>A new solver with the model and a few tangents, evenly spread.</summary>
    public Highs Linearise(bool integral)
    {
        var linear = new Model();
        linear.Gain(model.Offset);
        foreach (var column in model.Columns)
        {
            linear.Gain(
                column.Gain * (integral && column.IsBinary ? linear.Binary() : linear.Continuous(column.Least, column.Most)));
        }

        Array.ForEach(
            curved, index => linear.Gain(-model.Columns[index].Penalty * linear.Continuous(0, double.PositiveInfinity)));
        var highs = new Highs(linear);
        highs.Add(model.Rows);
        highs.Add([
            .. from k in Enumerable.Range(0, curved.Length)
               let column = model.Columns[curved[k]]
               from point in Enumerable.Range(0, FirstTangents + 1)
               select Tangent(k, column.Least + ((column.Most - column.Least) * point / FirstTangents)),
        ]);
        return highs;
    }

    /// <summary>Tangents at a point, and on both sides of it at distances that shrink by the same factor.</summary>
    public IEnumerable<Model.Row> TangentsAround(double[] values, int distances) =>
        from k in Enumerable.Range(0, curved.Length)
        let column = model.Columns[curved[k]]
        from side in Enumerable.Range(-distances, (2 * distances) + 1)
        let at = values[curved[k]] + (Math.Sign(side) * (column.Most - column.Least) / Math.Pow(2.5, 1 + Math.Abs(side)))
        where at > column.Least && at < column.Most
        select Tangent(k, at);

    /// <summary>The same point, with its squares and so its objective made true.</summary>
    public Solution Corrected(Solution solution)
    {
        if (solution.Values is not { } values)
        {
            return solution;
        }

        var (exact, objective) = (values.ToArray(), solution.Objective);
        foreach (var (k, index) in curved.Index())
        {
            exact[Square(k)] = values[index] * values[index];
            objective -= model.Columns[index].Penalty * (exact[Square(k)] - values[Square(k)]);
        }

        return solution with { Values = exact, Objective = objective };
    }

    /// <summary>Adds a tangent under each square that a point understates, and says whether there was one.</summary>
    public bool Tighten(double[] values)
    {
        Model.Row[] cuts =
        [
            .. from k in Enumerable.Range(0, curved.Length)
               let at = values[curved[k]]
               where (at * at) - values[Square(k)] > (10 * tolerance) + (1e-12 * at * at)
               select Tangent(k, at),
        ];
        Lp.Add(cuts);
        return cuts.Length > 0;
    }

    /// <summary>
    /// Solves the QP to a relative gap, or with 0 as far as the LP can tell. At the deadline it has its last point.
    /// </summary>
    public Solution Solve(double gap, Deadline deadline)
    {
        const int MostPasses = 200;
        Solution? last = null;
        for (var pass = 1; ; pass++)
        {
            var linear = SolveLp(deadline);
            if (linear is not { Status: SolveStatus.Optimal, Values: { } values })
            {
                return last is null ? Corrected(linear) : last with { Status = linear.Status };
            }

            last = Corrected(linear);
            if (last.Bound - last.Objective <= gap * Math.Abs(last.Bound) || pass == MostPasses || !Tighten(values))
            {
                return last;
            }
        }
    }

    /// <summary>Solves the LP as it stands. Nearly parallel tangents can defeat a tight tolerance, which is then eased.</summary>
    public Solution SolveLp(Deadline deadline)
    {
        var solution = deadline.Solve(Lp);
        while (solution.Status == SolveStatus.WorkLimit && tolerance < 5e-7)
        {
            SetTolerance(10 * tolerance);
            solution = deadline.Solve(Lp);
        }

        return solution;
    }

    public void Dispose() => Lp.Dispose();

    private void SetTolerance(double value)
    {
        tolerance = value;
        Lp.Set("primal_feasibility_tolerance", value);
        Lp.Set("dual_feasibility_tolerance", value);
    }

    private int Square(int k) => model.Columns.Count + k;

    private Model.Row Tangent(int k, double at) => new([Square(k), curved[k]], [1, -2 * at], -at * at, double.PositiveInfinity);
}
