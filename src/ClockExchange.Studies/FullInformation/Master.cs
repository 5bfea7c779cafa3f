using ClockExchange.Prosumers;
using ClockExchange.Solvers;

namespace ClockExchange.Studies.FullInformation;

/// <summary>
/// The welfare problem in which members may mix their packages, whose optimum is the least Lagrange dual. A member whose model
/// has no binaries is in it as that model. Any other is a weighted mean of the answers that it has given.
/// </summary>
internal sealed class Master : IDisposable
{
    private const double Trace = 1e-7;

    private readonly WelfareProblem problem;
    private readonly Relaxation relaxation;
    private readonly MemberProgram?[] models;
    private readonly List<(int Column, double[] Package, double Value)>[] answers;
    private readonly int[] balances;
    private readonly int[] means;

    /// <summary>The first of the variables that cover each product's shortage. Those that take its surplus follow.</summary>
    private readonly int outside;
    private Solution? last;

    public Master(WelfareProblem problem)
    {
        var model = new Model();
        this.problem = problem;
        models = [.. problem.Members.Select(member => HasBinaries(member) ? null : problem.Add(model, member))];
        answers = [.. models.Select(_ => new List<(int, double[], double)>())];
        outside = model.Columns.Count;
        Linear[] trades = [.. Enumerable.Range(0, 2 * Products).Select(_ => model.Continuous(0, double.PositiveInfinity))];
        var modelled = models.OfType<MemberProgram>().ToList();
        balances = [.. Enumerable.Range(0, Products).Select(
            j => model.Equal(MemberProgram.Excess(modelled, j), trades[j] - trades[Products + j]))];
        means = [.. models.Select(member => member is null ? model.Equal(0, 1) : -1)];
        relaxation = new(model);
    }

    /// <summary>Whether every member is in it as a model, so that it is the welfare problem itself.</summary>
    public bool IsExact => models.All(member => member is not null);

    private int Products => problem.Products.Length;

    /// <summary>Takes in new answers and refines the squares at the last solution. It says whether anything changed.</summary>
    public bool Learn(Answers[] rounds)
    {
        var columns = relaxation.Lp.Columns;
        foreach (var round in rounds)
        {
            foreach (var i in Enumerable.Range(0, models.Length).Where(i => models[i] is null))
            {
                Learn(i, round.Responses[i], round.Prices);
            }
        }

        return (last?.Values is { } values && relaxation.Tighten(values)) || relaxation.Lp.Columns > columns;
    }

    /// <summary>
    /// Solves it with an outside trader who keeps each price within a band. It returns null at the deadline, or if the solver
    /// fails.
    /// </summary>
    public (double[] Prices, double[] Bought, double Welfare)? Solve(PriceBand[] bands, Deadline deadline)
    {
        relaxation.Lp.SetGains(outside, [.. bands.Select(band => -band.High), .. bands.Select(band => band.Low)]);
        if (relaxation.SolveLp(deadline) is not { Status: SolveStatus.Optimal, Values: { } values } solution)
        {
            return null;
        }

        if (last is null && !IsExact)
        {
            // New answers and new bands leave the last solution feasible, which the primal simplex method can use.
            relaxation.Lp.Set("simplex_strategy", 4);
        }

        last = solution;
        return (
            [.. bands.Select((band, j) => band.Clamp(solution.Duals[balances[j]]))],
            [.. bands.Select((_, j) => values[outside + j] - values[outside + Products + j])],
            relaxation.Corrected(solution).Objective);
    }

    /// <summary>The packages that each member mixes in the last solution, the heaviest first; null if there was none.</summary>
    public double[][][]? Mixes() => last is not { } solution ? null :
    [
        .. models.Select(
            (model, i) => model is null ? [.. Mixed(i).Select(answer => answer.Package)] : new[] { model.PackageIn(solution) }),
    ];

    /// <summary>Holds each member that mixes to its heaviest answer, and lets those that are models make up for it.</summary>
    public double[][]? Round(PriceBand[] bands, Deadline deadline)
    {
        for (var i = 0; last is not null && i < models.Length; i++)
        {
            foreach (var (column, _, _) in Mixed(i).Take(1))
            {
                relaxation.Lp.SetBounds(column, 1, double.PositiveInfinity);
            }
        }

        _ = last is null || IsExact ? null : Solve(bands, deadline);
        return Mixes()?.Select(mix => mix[0]).ToArray();
    }

    public void Dispose() => relaxation.Dispose();

    private bool HasBinaries(Prosumer member)
    {
        var own = new Model();
        problem.Add(own, member);
        return own.Columns.Any(column => column.IsBinary);
    }

    /// <summary>Adds an answer that beats all of the member's earlier ones at its prices.</summary>
    private void Learn(int member, Response answer, double[] prices)
    {
        var (package, enough) = (answer.Package, answer.Utility - (1e-11 * (1 + Math.Abs(answer.Utility))));
        if (!answers[member].Exists(known => known.Value - Vectors.Dot(prices, known.Package) >= enough))
        {
            int[] traded = [.. Enumerable.Range(0, Products).Where(j => package[j] != 0)];
            int[] rows = [.. traded.Select(j => balances[j]), means[member]];
            var value = answer.Utility + Vectors.Dot(prices, package);
            var column = relaxation.Lp.AddColumn(0, double.PositiveInfinity, value, rows, [.. traded.Select(j => package[j]), 1]);
            answers[member].Add((column, package, value));
        }
    }

    private IEnumerable<(int Column, double[] Package, double Value)> Mixed(int member) =>
        from answer in answers[member]
        let weight = last?.Values?.ElementAtOrDefault(answer.Column)
        where weight > Trace
        orderby weight descending
        select answer;
}
