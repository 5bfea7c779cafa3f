using ClockExchange.Network;
using ClockExchange.Solvers;
using ClockExchange.Studies.FullInformation;

namespace ClockExchange.Studies.Networks;

/// <summary>
/// The welfare problem within a network, as one model. Its relaxation finds the limits that matter, their prices and a bound.
/// Where members cannot run that solution, the auction gives one that they can, and a search over the binaries improves on it.
/// </summary>
internal sealed class NetworkOptimum
{
    /// <summary>
    /// What a kWh of overload costs, in the market's highest prices. It is far more than any use of it is worth.
    /// </summary>
    private const double Penalty = 100;

    /// <summary>Overloads that differ by less than this count as alike, and welfare decides between them.</summary>
    private const double SameOverload = 0.01;

    private const int MostPasses = 500;

    private readonly WelfareProblem problem;
    private readonly NetworkDay network;
    private readonly Model model = new();
    private readonly MeteredProgram[] members;
    private readonly int[] balances;
    private readonly LimitCuts cuts;

    /// <summary>Where each cut stands among the relaxation's rows.</summary>
    private readonly List<int> cutRows = [];
    private JudgedAllocation? best;
    private Answers? dual;
    private double bound = double.PositiveInfinity;

    public NetworkOptimum(WelfareProblem problem, NetworkTerms terms)
    {
        this.problem = problem;
        network = new(terms, problem.Members.Select(member => member.Name));
        members = Array.ConvertAll(problem.Members, member => new MeteredProgram(model, member, problem.Products, network));
        balances = [.. problem.Products.Select((_, j) => problem.AddBalance(model, members.Select(member => member.Program), j))];
        var price = problem.Products.Max(product => Math.Max(product.Band.High, -product.Band.Low));
        var turnover = price * problem.Market.MaxVolume.Max();
        cuts = new(model, network, [.. members.Select(member => member.Meter)], Penalty * (turnover > 0 ? turnover : 1));
    }

    private bool IsProven => best is { Overload: 0 } && Optimum.Meets(best.Allocation, bound);

    public Optimum Find(Deadline deadline, int nodes)
    {
        var (status, isOverloaded) = Relax(deadline.Share(0.7));
        if (status == SolveStatus.Infeasible)
        {
            return new(problem, status, null, null, null);
        }

        if (!IsProven && problem.Balance == Balance.External)
        {
            Consider(Auctioned(deadline.Cancellation));
        }

        if (!IsProven && model.Columns.Any(column => column.IsBinary))
        {
            status = Search(deadline, nodes);
        }

        var isSolved = IsProven || (isOverloaded && status == SolveStatus.Optimal);
        var ending = deadline.HasPassed || status == SolveStatus.TimeLimit ? SolveStatus.TimeLimit : SolveStatus.WorkLimit;
        var welfare = best is { Overload: 0 } ? best.Allocation.Welfare : double.NegativeInfinity;
        var hasBound = double.IsFinite(bound) && !isOverloaded;
        return new(
            problem, isSolved ? SolveStatus.Optimal : ending, best?.Allocation, hasBound ? Math.Max(bound, welfare) : null,
            isOverloaded ? null : dual)
        {
            DualIsLeast = best is { Overload: 0 } && dual is not null && Optimum.Meets(best.Allocation, dual.Dual),
            Network = best?.State,
            NoneFits = isOverloaded,
        };
    }

    /// <summary>Solves it with fractional binaries. If even that overloads the network, every allocation does.</summary>
    private (SolveStatus Status, bool IsOverloaded) Relax(Deadline deadline)
    {
        var (last, status) = Cut(deadline);
        if (last is null)
        {
            return (status, false);
        }

        dual = Dual(last, deadline.Cancellation);
        bound = Math.Min(last.Bound, dual.Dual);

        // The paper's prosumers can only value what they can do.
        if (Array.TrueForAll(problem.Members, member => member.AcceptsMixes || member.Alone is not null))
        {
            Consider(problem.ForEach(members.Length, i => members[i].Run(last), deadline.Cancellation));
        }

        var relaxed = network.Read(name => members[problem.Market.IndexOf(name)].MeterIn(last));
        return (status, status == SolveStatus.Optimal && !relaxed.Breaches.IsEmpty);
    }

    /// <summary>Solves and adds cuts in turn. It gives the last solution, if any, and why it stopped.</summary>
    private (Solution? Last, SolveStatus Status) Cut(Deadline deadline)
    {
        using var relaxation = new Relaxation(model);
        Solution? last = null;
        for (var pass = 0; pass < MostPasses; pass++)
        {
            var solution = relaxation.Solve(Miqp.Gap / 10, deadline);
            if (solution.Status != SolveStatus.Optimal)
            {
                return (last, solution.Status);
            }

            last = solution;
            if (!cuts.Refine(solution))
            {
                return (last, SolveStatus.Optimal);
            }

            var all = cuts.Rows;
            foreach (var (row, cut) in cutRows.Zip(all))
            {
                relaxation.Lp.SetRowBounds(row, cut.Least, cut.Most);
            }

            var added = all[cutRows.Count..];
            cutRows.AddRange(Enumerable.Range(relaxation.Lp.Rows, added.Count));
            relaxation.Lp.Add(added);
        }

        return (last, SolveStatus.WorkLimit);
    }

    private Answers Dual(Solution solution, CancellationToken cancellation)
    {
        double[] prices = [.. balances.Select(row => solution.Duals[row])];
        prices = problem.Balance == Balance.External ? [.. problem.Market.Project([.. prices])] : prices;
        var (byPlace, rent) = cuts.Prices([.. cutRows.Select(row => solution.Duals.ElementAtOrDefault(row))]);
        var responses = problem.ForEach(members.Length, i => members[i].Respond(prices, byPlace[i]), cancellation);
        return new(prices, responses) { Rent = rent };
    }

    private MemberRun?[] Auctioned(CancellationToken cancellation)
    {
        var simulator = new Simulator { Threads = problem.Threads };
        var awards = simulator.RunOn(network.Terms, problem.Products, problem.Members, new AutoRule(), cancellation).Awards;
        return problem.ForEach(
            members.Length, i => members[i].Run([.. awards[i].Package], [.. awards[i].Network!.Meter]), cancellation);
    }

    private SolveStatus Search(Deadline deadline, int nodes)
    {
        for (var pass = 0; pass < MostPasses && !deadline.HasPassed; pass++)
        {
            using var miqp = new Miqp(model.With(cuts.Rows));
            var solution = miqp.Search(new Dictionary<int, double>(), bound, nodes, deadline.Share(0.9));
            if (solution.Values is null)
            {
                return solution.Status;
            }

            Consider(problem.ForEach(members.Length, i => members[i].Run(solution), deadline.Cancellation));
            var isTrue = !cuts.Refine(solution);
            bound = isTrue ? Math.Min(bound, solution.Bound) : bound;
            if (isTrue || IsProven)
            {
                return solution.Status;
            }
        }

        return SolveStatus.WorkLimit;
    }

    /// <summary>
    /// Keeps an allocation if it overloads the network less than the best so far, or as little for more welfare.
    /// </summary>
    private void Consider(MemberRun?[] attempts)
    {
        MemberRun[] runs = [.. attempts.OfType<MemberRun>()];
        double[][] packages = [.. runs.Select(run => run.Package)];
        if (runs.Length < members.Length || problem.GridCost(packages) is not { } cost)
        {
            return;
        }

        var state = network.Read(name => runs[problem.Market.IndexOf(name)].Meter);
        var found = new JudgedAllocation(new(packages, runs.Sum(run => run.Value) - cost), state);
        best = best is null || found.Beats(best) ? found : best;
    }

    private sealed record JudgedAllocation(ValuedAllocation Allocation, NetworkState State)
    {
        public double Overload => State.Overview.Worst?.Excess ?? 0;

        public bool Beats(JudgedAllocation rival)
        {
            var alike = (Overload > 0) == (rival.Overload > 0) && Math.Abs(Overload - rival.Overload) < SameOverload;
            return alike ? Allocation.Welfare > rival.Allocation.Welfare : Overload < rival.Overload;
        }
    }
}
