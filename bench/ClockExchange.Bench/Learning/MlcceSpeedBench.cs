using ClockExchange.Learning;
using ClockExchange.Learning.Packages;
using ClockExchange.Learning.Training;
using ClockExchange.Scenarios;
using ClockExchange.Scenarios.Instances;
using ClockExchange.Solvers;
using ClockExchange.Tests.Learning;
using ClockExchange.Tests.Solvers;

namespace ClockExchange.Bench.Learning;

internal sealed class MlcceSpeedBench : IBenchmark
{
    private const int Rounds = 12;

    private const string Lean = """
        presolving/maxrounds = 0
        separating/maxrounds = 0
        separating/maxroundsroot = 0
        """;

    private double solverSeconds;

    private delegate Solution Timed(Model model, out TimeSpan solving);

    public string Name => "mlcce-speed";

    public string Description => "The network's argmax and a whole round of MLCCE, against general solvers.";

    public void Run(string[] args)
    {
        var scenario = InstanceReader.Read("market", MlcceRoundsBench.Instance("24_120/0"));
        Measure.WarmUp(() => Play(scenario, new(), Rounds));
        var fastest = CompareArgmax(scenario, [9], every: 1);
        CompareArgmax(scenario, [4, 4], every: 3);
        CompareArgmax(scenario, [10, 10], every: 6);
        CompareRound(scenario, fastest);
        Console.WriteLine("\nProcessor time of the slowest round up to round 12");
        foreach (var (slots, members) in new[] { (24, 120), (24, 480), (24, 1920), (96, 120) })
        {
            var seconds = Play(InstanceGenerator.EnergyMarket(slots, members, seed: 1), new(), Rounds).Max();
            Console.WriteLine($"  {slots} x {members,-6}{seconds,8:F3} s{1e3 * seconds / members,8:F2} ms a member");
        }
    }

    /// <summary>The processor time of each round, summed over cores, for as many rounds as the rule moves prices after.</summary>
    private static List<double> Play(Scenario scenario, MlcceRule rule, int rounds)
    {
        var (spent, seconds) = (Environment.CpuUsage.TotalTime, new List<double>());
        var simulator = new Simulator
        {
            Options = new() { MaxRounds = rounds + 1, Tolerance = 0 },
            RoundClosed = _ =>
            {
                seconds.Add((Environment.CpuUsage.TotalTime - spent).TotalSeconds);
                spent = Environment.CpuUsage.TotalTime;
            },
        };
        simulator.Run(scenario.Products, scenario.Members, rule);
        return seconds[..rounds];
    }

    private static (string Name, Timed Solve)[] GeneralSolvers() =>
    [
        ("SCIP, defaults", (Model model, out TimeSpan time) => Scip.Solve(model, "", out time)),
        ("SCIP, no presolve or cuts", (Model model, out TimeSpan time) => Scip.Solve(model, Lean, out time)),
        ("SCIP, nor heuristics", (Model model, out TimeSpan time) => Scip.Solve(model, $"{Lean}\n{Scip.NoHeuristics}", out time)),
        ("SCIP, nor strong branching", (Model model, out TimeSpan time) =>
            Scip.Solve(model, $"{Lean}\n{Scip.NoHeuristics}\nbranching/pscost/priority = 100000", out time)),
        ("CBC", Cbc.Solve),
        ("HiGHS, no presolve", SolveByHighs),
    ];

    private static Solution SolveByHighs(Model model, out TimeSpan solving)
    {
        using var highs = new Highs(model);
        highs.Set("presolve", "off");
        highs.Set("mip_heuristic_run_feasibility_jump", "false");
        highs.Set("mip_rel_gap", 0);
        var solution = Solution.Infeasible;
        solving = TimeSpan.FromSeconds(Measure.Seconds(() => solution = highs.Solve()));
        return solution;
    }

    /// <summary>Ours starts cold and its time includes loading; a general solver's leaves out building the model.</summary>
    private Timed CompareArgmax(Scenario scenario, ImmutableArray<int> layers, int every)
    {
        var rule = new MlcceRule { Training = new() { Layers = layers } };
        Play(scenario, rule, Rounds);
        var members = rule.Model.Members.Where((_, i) => i % every == 0).ToList();
        var search = new PackageSearch();
        var optima = SolveAll(search);
        var ours = Measure.WarmSeconds(() => SolveAll(search)) / members.Count;
        Console.WriteLine($"\nArgmax of {members.Count} trained networks with layers {string.Join(" + ", layers)}, mean");
        Console.WriteLine($"  {"ours",-30}{1e3 * ours,9:F4} ms");
        return GeneralSolvers().MinBy(solver =>
        {
            // The first solve loads the solver's library.
            SolveFirst(Milp(solver.Solve));
            var difference = SolveAll(Milp(solver.Solve)).Zip(optima, (theirs, own) => Math.Abs(theirs - own)).Max();
            var mean = solverSeconds / members.Count;
            Console.WriteLine($"  {solver.Name,-30}{1e3 * mean,9:F4} ms{mean / ours,8:F0} x   optima differ by {difference:0e0}");
            return mean;
        }).Solve;

        void SolveFirst(IPackageSolver solver)
        {
            solver.Load(members[0].Network, members[0].Reach);
            solver.Solve(members[0].Answers[0].Prices, new double[members[0].Reach.Length]);
        }

        double[] SolveAll(IPackageSolver solver) =>
        [
            .. members.Select((member, i) =>
            {
                solver.Load(member.Network, member.Reach);
                return solver.Solve(member.Answers[i % member.Answers.Count].Prices, new double[member.Reach.Length]);
            }),
        ];
    }

    private void CompareRound(Scenario scenario, Timed fastest)
    {
        const int Every = 12;
        var sampled = new List<MemberModel>();
        var rule = new MlcceRule
        {
            Threads = 1,
            ChooseStep = (model, round, shortest, longest, cancellation) =>
            {
                sampled.AddRange(round.Number == Rounds ? model.Members.Where((_, i) => i % Every == 0).Select(Twin) : []);
                return LearnedStep.Find(model, round, shortest, longest, cancellation);
            },
        };
        var ours = Play(scenario, rule, Rounds)[^1];
        var milp = Milp(fastest);
        sampled.ForEach(member => member.Train(rule.Training, milp, CancellationToken.None));
        var theirs = solverSeconds * Every;
        Console.WriteLine($"\nRound {Rounds} at 24 x 120, processor time");
        Console.WriteLine($"  {"ours, with the answers and the step",-44}{ours,9:F3} s");
        Console.WriteLine($"  {$"the same training's solves, from {sampled.Count} members",-44}{theirs,9:F3} s{theirs / ours,8:F0} x");
    }

    private static MemberModel Twin(MemberModel member)
    {
        var twin = new MemberModel(new([.. member.Reach.Select(reach => -reach)], member.Reach), member.Network.Copy());
        foreach (var answer in member.Answers)
        {
            twin.Observe(answer.Prices, answer.Package);
        }

        return twin;
    }

    /// <summary>The MILP on this solver, with its time counted from now.</summary>
    private PackageMilp Milp(Timed solve)
    {
        solverSeconds = 0;
        return new(model =>
        {
            var solution = solve(model, out var solving);
            solverSeconds += solving.TotalSeconds;
            return solution;
        });
    }
}
