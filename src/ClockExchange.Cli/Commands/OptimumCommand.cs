using System.CommandLine;
using ClockExchange.Reports.FullInformation;
using ClockExchange.Scenarios;
using ClockExchange.Studies.FullInformation;
using NodaTime;

namespace ClockExchange.Cli.Commands;

internal sealed class OptimumCommand : ClockxCommand
{
    private const double DefaultSeconds = 60;

    private readonly Shell shell;
    private readonly Argument<string> file = Flags.File();
    private readonly Option<string?> balance = Flags.Choice(
        "--balance", "Whether the operator may trade with the grid, or trade must balance. [default: external]",
        ["external", "strict"]);

    private readonly Option<double?> timeLimit = Flags.Number(
        "--time-limit", "SECONDS", $"Then give the best allocation so far, and a bound. [default: {DefaultSeconds}]",
        new(0, 1e9));

    private readonly Option<LocalDate?> day = Flags.Day();
    private readonly Option<bool> json = Flags.Json();

    public OptimumCommand(Shell shell)
        : base(
            "optimum",
            "Solve the market with full information: the best welfare, the Lagrange dual and its prices.",
            "optimum examples/market.json",
            "optimum examples/flexibility.yaml --balance strict --time-limit 10 --json")
    {
        this.shell = shell;
        Add(file);
        AddAll(balance, timeLimit, day, json);
    }

    protected override void Run(ParseResult line)
    {
        var scenario = ScenarioFile.Open(line.GetRequiredValue(file))(line.GetValue(day));
        shell.Warn(scenario.Warnings);
        var seconds = line.GetValue(timeLimit) ?? DefaultSeconds;
        var problem = new WelfareProblem(
            scenario, line.GetValue(balance) == "strict" ? Balance.Strict : Balance.External, Environment.ProcessorCount);

        // The solver cannot be interrupted, so it runs on a thread that can be left behind.
        var search = Task.Factory.StartNew(
            () => Optimum.Find(problem, new(seconds, shell.Cancellation)), shell.Cancellation, TaskCreationOptions.LongRunning,
            TaskScheduler.Default);
        for (var spent = 1; Task.WaitAny([search], 1000, shell.Cancellation) < 0; spent++)
        {
            shell.Progress(Invariant($"Solving: {spent} s of at most {seconds}"));
        }

        var optimum = search.GetAwaiter().GetResult();
        shell.Print(
            line.GetValue(json),
            stream => OptimumReport.WriteJson(stream, scenario, optimum),
            text => OptimumReport.WriteSummary(text, scenario, optimum));
    }
}
