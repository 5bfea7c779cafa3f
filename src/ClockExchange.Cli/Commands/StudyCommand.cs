using System.CommandLine;
using ClockExchange.Reports;
using ClockExchange.Reports.Experiments;
using ClockExchange.Scenarios;
using ClockExchange.Scenarios.Documents;
using ClockExchange.Series;
using ClockExchange.Studies;
using ClockExchange.Studies.Experiments;

namespace ClockExchange.Cli.Commands;

internal sealed class StudyCommand : ClockxCommand
{
    private const string Every = "all";
    private const string DefaultFolder = "study";

    private static readonly StudySettings Defaults = new();
    private static readonly string[] Names = [.. Study.All.Select(study => study.Name), Every];

    private readonly Shell shell;
    private readonly Argument<string> name = new("STUDY") { Description = $"One of {string.Join(", ", Names)}." };
    private readonly Option<double?> markets = Flags.Number(
        "--markets", "N", $"How many markets are drawn of each size. [default: {Defaults.Markets}]", Allowed.Counting(10_000));

    private readonly Option<int[]?> members = Flags.Parsed<int[]?>(
        "--members", "N,N", "The market sizes. [default: the paper's]", text =>
        {
            var sizes = Array.ConvertAll(text.Split(','), part => Flags.ToNumber(part, Allowed.Counting(InputLimits.Members)));
            var wanted = sizes.Select(size => size.Wanted).FirstOrDefault(wanted => wanted is not null);
            return ([.. sizes.Select(size => (int)size.Value).Order()], wanted is null
                ? null : $"sizes separated by commas, each {wanted}");
        });

    private readonly Option<double?> slots = Flags.Number(
        "--slots", "M", "The number of time slots. [default: the study's own]", Allowed.Counting(InputLimits.Slots));

    private readonly Option<string?> instances =
        Flags.Path("--instances", "DIR", "Use the markets in this folder, and draw none.");
    private readonly Option<string?> rule =
        Flags.Choice("--rule", "Run only this price rule. [default: every rule]", PriceRules.All.Keys);
    private readonly Option<double?> rounds = Flags.Number(
        "--rounds", "N", $"The rounds of each auction. [default: {Defaults.Rounds}]", Allowed.Counting(100_000));

    private readonly Option<long> seed = Flags.Seed();
    private readonly Option<double?> threads = Flags.Number(
        "--threads", "N", "How many markets run at once; the result is the same. [default: all cores]", Allowed.Counting(1024));

    private readonly Option<string?> folder =
        Flags.Path("--out", "DIR", $"Write CSV and charts here. [default: {DefaultFolder}]");
    private readonly Option<bool> json = Flags.Json();

    public StudyCommand(Shell shell)
        : base(
            "study",
            "Repeat the paper's experiments, and write CSV and a chart for each.",
            "study sequential",
            "study all --out results",
            "study duality --markets 3 --members 10,20,40 --slots 6",
            "study convergence --instances my-markets --rule cce")
    {
        this.shell = shell;
        Add(name);
        AddAll(markets, members, slots, instances, rule, rounds, seed, threads, folder, json);
    }

    protected override void Run(ParseResult line)
    {
        var (outFolder, settings, asJson) = (line.GetValue(folder) ?? DefaultFolder, Settings(line), line.GetValue(json));
        OutputFile.CheckWritable(outFolder);
        var results = new List<StudyResult>();
        foreach (var (study, chosen) in Plan(line, settings))
        {
            var result = study.Run(
                chosen, settings, done => shell.Progress($"{study.Name}: {done} of {chosen.Length} markets"), shell.Cancellation);
            Array.ForEach(result.LeftOut, market => shell.Note(
                $"{study.Name}: left out {market}, where no balanced allocation was found."));
            results.Add(result);
            shell.Print(asJson, _ => { }, text => StudyReport.WriteTables(text, result));
        }

        var files = results.Where(result => result.Points.Length > 0).SelectMany(StudyReport.Files).ToList();
        if (files.Count == 0)
        {
            throw new InputException("No market can balance without the grid, so there is nothing to show.");
        }

        OutputFile.WriteAll(files.Select(file => file.In(outFolder)), shell.Cancellation);
        shell.Print(asJson, stream => StudyReport.WriteJson(stream, results), _ => { });
        shell.Note($"Wrote {string.Join(", ", files.Select(file => file.Path))} to {outFolder}");
    }

    private StudySettings Settings(ParseResult line) => new()
    {
        Markets = (int?)line.GetValue(markets) ?? Defaults.Markets,
        Members = line.GetValue(members) is [_, ..] sizes ? sizes : null,
        Slots = (int?)line.GetValue(slots),
        Rounds = (int?)line.GetValue(rounds) ?? Defaults.Rounds,
        Rules = line.GetValue(rule) is { } only ? [only] : Defaults.Rules,
        Seed = line.GetValue(seed),
        Threads = (int?)line.GetValue(threads) ?? Defaults.Threads,
    };

    /// <summary>
    /// Each study with its markets. All are read or drawn first, so that a mistake does not wait for a long run.
    /// </summary>
    private List<(Study Study, Scenario[] Markets)> Plan(ParseResult line, StudySettings settings)
    {
        var wanted = line.GetRequiredValue(name);
        var studies = Names.Contains(wanted)
            ? Study.All.Where(study => wanted == Every || study.Name == wanted)
            : throw new InputException(Spelling.Unknown("study", wanted, Names) + ".");
        if (line.GetValue(instances) is not { } path)
        {
            return [.. studies.Select(study => (study, study.Draw(settings)))];
        }

        if (Array.Find<Option>([markets, members, slots], option => line.GetResult(option) is { Implicit: false }) is { } drawing)
        {
            throw new InputException($"{drawing.Name} is for drawn markets, so it cannot go with --instances.");
        }

        var given = MarketFolder.Load(path);
        var plan = studies.Select(study => (Study: study, Markets: given.Where(study.Takes).ToArray())).ToList();
        foreach (var (study, _) in plan.Where(step => step.Markets.Length == 0))
        {
            var cause = $"{path}: no market here trades flexibility, which the study '{study.Name}' needs.";
            shell.Note(wanted == Every ? $"{cause} It is left out." : throw new InputException(cause));
        }

        return plan.FindAll(step => step.Markets.Length > 0);
    }
}
