using System.CommandLine;
using ClockExchange.Reports;
using ClockExchange.Reports.Days;
using ClockExchange.Reports.Networks;
using ClockExchange.Reports.Page;
using ClockExchange.Scenarios;
using ClockExchange.Scenarios.Documents;
using ClockExchange.Series;
using ClockExchange.Studies;
using ClockExchange.Studies.Days;
using ClockExchange.Studies.Networks;

namespace ClockExchange.Cli.Commands;

internal sealed class ClearCommand : ClockxCommand
{
    /// <summary>The results that only some runs write, so that an earlier run's may be left among the new.</summary>
    private static readonly string[] OptionalFiles = ["members.csv", "rounds.csv", "schedules.csv", "days.csv"];

    private readonly Shell shell;
    private readonly Argument<string> file = Flags.File();
    private readonly AuctionFlags auction = new();
    private readonly Option<double?> step = Flags.Number(
        "--step", "B", "The base step of cce and mlcce. [default: 4 x price band / volume range]",
        Allowed.Any with { Least = 1e-12 });

    private readonly Option<double?> startPrice = Flags.Number(
        "--start-price", "P", "The first price of every product, kept within its band. [default: the rule's own]", Allowed.Any);

    private readonly DayFlags days = new("Clear");
    private readonly Option<string?> folder =
        Flags.Path("--out", "DIR", "Write a report, the bills, and JSON and CSV results into this folder.");
    private readonly Option<string?> compare = Flags.Choice(
        "--compare", "Which other rules the report runs on the first day. [default: quick]", ["all", "quick", "none"]);

    private readonly Option<bool> json = Flags.Json();
    private readonly LearningFlags learning;

    public ClearCommand(Shell shell)
        : base(
            "clear",
            "Run the auction with perfect knowledge, with the file's members as bidders.",
            "clear examples/street/street.yaml --out out",
            "clear examples/street/street.yaml --days 7 --out out",
            "clear examples/market.json --rule cce --rounds 100 --tolerance 0 --out out",
            "clear examples/market.json --rule cce --step 0.5 --start-price 16 --json",
            "clear examples/market.json --rule mlcce --save-learning out/learning.json")
    {
        (this.shell, learning) = (shell, new(shell));
        Add(file);
        AddAll(days.All);
        AddAll(auction.All);
        AddAll(step, startPrice, folder, compare, json);
        AddAll(learning.All);
    }

    protected override void Run(ParseResult line)
    {
        var (path, outFolder) = (line.GetRequiredValue(file), line.GetValue(folder));
        var ruleName = auction.Rule(line);
        if (outFolder is not null)
        {
            OutputFile.CheckWritable(outFolder);
        }
        else if (line.GetValue(compare) is "all" or "quick")
        {
            throw new InputException("--compare is for the report, which only --out writes.");
        }

        if (PriceRules.IsAuto(ruleName) && line.GetValue(step) is not null)
        {
            throw new InputException("--step is for --rule cce and mlcce. The rule auto finds its own steps.");
        }

        var source = ScenarioFile.Open(path);
        var first = source(days.First(line));
        var last = days.Last(line, path, first);
        if (last is not null && Array.Find(learning.All, flag => line.GetResult(flag) is not null) is { } given)
        {
            throw new InputException($"{given.Name} works on one day at a time, so not with --to or --days.");
        }

        var settings = Settings(line) with { WarmStart = learning.Load(line, ruleName, first) };
        OutputFile[] learned = [];
        var period = new Period(new DayByDay(source, (scenario, prices) =>
        {
            var priceRule = PriceRules.All[ruleName](settings with { StartPrices = prices });
            var simulator = Simulator(line, Dates.Of(scenario.Day), auction.Options(line).Tolerance);
            var outcome = simulator.RunOn(scenario.Network, scenario.Products, scenario.Members, priceRule, shell.Cancellation);
            learned = learning.Saved(line, priceRule, outcome);
            return Clearing.Evaluate(scenario, ruleName, outcome);
        }).Run(first, last));

        OutputFile[] results = outFolder is null ? [] : [.. Results(line, period, isRange: last is not null)];
        OutputFile.WriteAll([.. results.Select(output => output.In(outFolder!)), .. learned], shell.Cancellation);
        Print(line, period, isRange: last is not null);
        if (outFolder is not null)
        {
            shell.Note($"Wrote {string.Join(", ", results.Select(output => output.Path))} to {outFolder}");
            foreach (var old in OptionalFiles.Except(results.Select(output => output.Path))
                .Select(name => Path.Combine(outFolder, name)).Where(File.Exists))
            {
                shell.Note($"warning: {old} is not from this run.");
            }
        }
    }

    private IEnumerable<OutputFile> Results(ParseResult line, Period period, bool isRange)
    {
        // Tolerance and step mean something else to each rule, so the others run with their defaults.
        var (scenario, wanted) = (period.First.Scenario, line.GetValue(compare) ?? "quick");
        var rules = RuleComparison.Of(
            period.Days[0],
            other => wanted == "all" || (wanted == "quick" && RuleComparison.IsQuick(other, scenario)),
            other => Clearing.Run(
                scenario, other, Settings(line) with { Step = null }, Simulator(line, other, null), shell.Cancellation));
        return
        [
            new("report.html", stream => Report.Write(stream, period, rules)),
            new("bills.csv", stream => BillTable.WriteCsv(stream, period)),
            .. isRange ? PeriodFiles.All(period) : ClearingFiles.All(period.First),
        ];
    }

    private void Print(ParseResult line, Period period, bool isRange)
    {
        shell.Warn([.. period.Warnings, .. NetworkSummary.Warnings(period)]);
        shell.Print(
            line.GetValue(json),
            isRange ? stream => PeriodFiles.WriteJson(stream, period) : stream => ClearingFiles.WriteJson(stream, period.First),
            isRange || period.HasHouseholds || period.First.Network is not null
                ? text => PeriodSummary.Write(text, period)
                : text => ClearingSummary.Write(text, period.First));
    }

    private RuleSettings Settings(ParseResult line) =>
        new(line.GetValue(step), line.GetValue(startPrice), auction.Seed(line), auction.Threads(line));

    private Simulator Simulator(ParseResult line, string? label, double? goodEnough)
    {
        var limit = auction.Options(line).MaxRounds;
        return new()
        {
            Options = new() { MaxRounds = limit, Tolerance = goodEnough },
            Threads = auction.Threads(line),
            RoundClosed = round => shell.Progress(
                $"{label} Round {round.Number} of {limit}: imbalance index {Terminal.Percent(round.ImbalanceIndex)}".TrimStart()),
        };
    }
}
