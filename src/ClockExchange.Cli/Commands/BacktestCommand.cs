using System.CommandLine;
using ClockExchange.Billing;
using ClockExchange.Reports;
using ClockExchange.Reports.Backtests;
using ClockExchange.Scenarios;
using ClockExchange.Scenarios.Documents;
using ClockExchange.Series;
using ClockExchange.Studies.Backtests;

namespace ClockExchange.Cli.Commands;

internal sealed class BacktestCommand : ClockxCommand
{
    private readonly Shell shell;
    private readonly Argument<string> file = new("FILE") { Description = "A scenario of households, in YAML or JSON." };
    private readonly DayFlags days = new("Run");
    private readonly Option<string?> settlement = Flags.Choice(
        "--settlement", "How awards and readings become money. [default: firm]", ["firm", "posted", "tariff"]);

    private readonly Option<double?> price = Flags.Number(
        "--price", "P", "Under posted, what a shared kWh costs. [default: the clearing price]", Allowed.Any);

    private readonly Option<bool> noHedge = new("--no-hedge") { Description = "Run the auctions without the operator's hedge." };
    private readonly Option<bool> noMargin = new("--no-margin")
    {
        Description = "On a network, plan right up to the limits, with no margin for forecast error.",
    };

    private readonly Option<bool> noHindsight = new("--no-hindsight")
    {
        Description = "Leave out the run with perfect knowledge, which is nearly half of the work.",
    };

    private readonly AuctionFlags auction = new();
    private readonly Option<string?> folder =
        Flags.Path("--out", "DIR", "Write a report, the bills, the meters, and JSON and CSV results into this folder.");

    private readonly Option<bool> json = Flags.Json();

    public BacktestCommand(Shell shell)
        : base(
            "backtest",
            "Run days as they would have gone: bids from forecasts, and bills from the meters.",
            "backtest examples/lane/lane.yaml --days 14 --out out",
            "backtest examples/lane/lane.yaml --day 2026-05-11 --days 7 --settlement posted --price 0.16 --json")
    {
        this.shell = shell;
        Add(file);
        AddAll(days.All);
        AddAll(settlement, price, noHedge, noMargin, noHindsight);
        AddAll(auction.All);
        AddAll(folder, json);
    }

    protected override void Run(ParseResult line)
    {
        var path = line.GetRequiredValue(file);
        var outFolder = line.GetValue(folder);
        var settings = Settings(line) with { KeepsMeters = outFolder is not null };
        if (outFolder is not null)
        {
            OutputFile.CheckWritable(outFolder);
        }

        var community = CommunityFile.Open(path)
            ?? throw new InputException($"{path}: a market in the authors' format has no days. A backtest needs a scenario.");
        var first = community.Real(days.First(line));
        var backtest = Backtest.Run(
            community,
            first,
            days.Last(line, path, first),
            settings,
            done => shell.Progress($"Backtest: {Terminal.Percent(done, 0)} done"),
            shell.Cancellation);

        var results = outFolder is null ? [] : BacktestFiles.All(backtest);
        OutputFile.WriteAll([.. results.Select(output => output.In(outFolder!))], shell.Cancellation);
        shell.Warn(backtest.Warnings);
        shell.Print(
            line.GetValue(json),
            stream => BacktestFiles.WriteJson(stream, backtest),
            text => BacktestSummary.Write(text, backtest));
        if (outFolder is not null)
        {
            shell.Note($"Wrote {string.Join(", ", results.Select(output => output.Path))} to {outFolder}");
        }
    }

    private BacktestSettings Settings(ParseResult line)
    {
        var rule = Enum.Parse<SettlementRule>(line.GetValue(settlement) ?? "firm", ignoreCase: true);
        if (line.GetValue(price) is not null && rule != SettlementRule.Posted)
        {
            throw new InputException("--price is for --settlement posted. The other settlements find their own prices.");
        }

        return new()
        {
            Settlement = rule,
            Price = line.GetValue(price),
            Hedges = !line.GetValue(noHedge),
            KeepsMargin = !line.GetValue(noMargin),
            WithHindsight = !line.GetValue(noHindsight),
            Rule = auction.Rule(line),
            Options = auction.Options(line),
            Seed = auction.Seed(line),
            Threads = auction.Threads(line),
        };
    }
}
