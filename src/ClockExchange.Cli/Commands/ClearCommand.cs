using System.CommandLine;
using ClockExchange.Reports;
using ClockExchange.Scenarios;
using ClockExchange.Scenarios.Documents;
using ClockExchange.Studies;
using NodaTime;

namespace ClockExchange.Cli.Commands;

internal sealed class ClearCommand : ClockxCommand
{
    private static readonly AuctionOptions Defaults = new();

    private readonly Shell shell;
    private readonly Argument<string> file = Flags.File();
    private readonly Option<string?> rule = Flags.Choice("--rule", $"How prices move. [default: {PriceRules.Default}]", PriceRules.All.Keys);
    private readonly Option<double?> rounds = Flags.Number(
        "--rounds", "N", $"The most package queries that any member is asked. [default: {Defaults.MaxRounds}]", Allowed.Counting(100_000));

    private readonly Option<double?> tolerance = Flags.Number(
        "--tolerance", "X", Invariant($"Stop at this imbalance index; 0 uses every round. [default: {Defaults.Tolerance}]"), new(0, 1));

    private readonly Option<double?> step = Flags.Number(
        "--step", "B", "The base step. [default: 4 x price band / volume range]", Allowed.Any with { Least = 1e-12 });

    private readonly Option<double?> startPrice = Flags.Number(
        "--start-price", "P", "The first price of every product. [default: the middle of its band]", Allowed.Any);

    private readonly Option<LocalDate?> day = Flags.Day();
    private readonly Option<long> seed = Flags.Seed();
    private readonly Option<double?> threads = Flags.Number(
        "--threads", "N", "How many members are asked at once; the result is the same. [default: all cores]", Allowed.Counting(1024));

    private readonly Option<string?> folder = Flags.Path("--out", "DIR", "Write the result into this folder as JSON and CSV.");
    private readonly Option<bool> json = Flags.Json();
    private readonly LearningFlags learning;

    public ClearCommand(Shell shell)
        : base(
            "clear",
            "Run the auction, with the file's members as bidders.",
            "clear examples/market.json",
            "clear examples/market.json --rule cce --rounds 100 --tolerance 0 --out out",
            "clear examples/market.json --step 0.5 --start-price 16 --json",
            "clear examples/market.json --rule mlcce --save-learning out/learning.json")
    {
        (this.shell, learning) = (shell, new(shell));
        Add(file);
        AddAll(rule, rounds, tolerance, step, startPrice, day, seed, threads, folder, json);
        AddAll(learning.All);
    }

    protected override void Run(ParseResult line)
    {
        var outFolder = line.GetValue(folder);
        OutputFile.CheckFolder(outFolder ?? "");
        var scenario = ScenarioFile.Open(line.GetRequiredValue(file))(line.GetValue(day));
        shell.Warn(scenario.Warnings);
        var (ruleName, simulator) = (line.GetValue(rule) ?? PriceRules.Default, Simulator(line));
        var warmStart = learning.Load(line, ruleName, scenario);
        var priceRule = PriceRules.All[ruleName](
            new(line.GetValue(step), line.GetValue(startPrice), line.GetValue(seed), simulator.Threads, warmStart));
        var outcome = simulator.Run(scenario.Products, scenario.Members, priceRule, shell.Cancellation);
        var clearing = Clearing.Evaluate(scenario, ruleName, outcome);
        var results = outFolder is null ? [] : ClearingFiles.All(clearing).Select(output => output.In(outFolder));
        OutputFile.WriteAll([.. results, .. learning.Saved(line, priceRule, outcome)], shell.Cancellation);

        shell.Print(line.GetValue(json), stream => ClearingFiles.WriteJson(stream, clearing), text => ClearingSummary.Write(text, clearing));
        if (outFolder is not null)
        {
            shell.Note($"Wrote {string.Join(", ", ClearingFiles.All(clearing).Select(output => output.Path))} to {outFolder}");
        }
    }

    private Simulator Simulator(ParseResult line)
    {
        var limit = (int?)line.GetValue(rounds) ?? Defaults.MaxRounds;
        return new()
        {
            Options = new() { MaxRounds = limit, Tolerance = line.GetValue(tolerance) ?? Defaults.Tolerance },
            Threads = (int?)line.GetValue(threads) ?? Environment.ProcessorCount,
            RoundClosed = round => shell.Progress($"Round {round.Number} of {limit}: imbalance index {Terminal.Percent(round.ImbalanceIndex)}"),
        };
    }
}
