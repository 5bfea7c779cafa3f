using System.CommandLine;
using ClockExchange.Scenarios.Documents;
using ClockExchange.Studies;

namespace ClockExchange.Cli.Commands;

/// <summary>The flags that say how an auction is run.</summary>
internal sealed class AuctionFlags
{
    private static readonly AuctionOptions Defaults = new();

    private readonly Option<string?> rule =
        Flags.Choice("--rule", $"How prices move. [default: {PriceRules.Default}]", PriceRules.All.Keys);

    private readonly Option<double?> rounds = Flags.Number(
        "--rounds", "N", $"The most package queries that any member is asked. [default: {Defaults.MaxRounds}]",
        Allowed.Counting(100_000));

    private readonly Option<double?> tolerance = Flags.Number(
        "--tolerance",
        "X",
        "When to stop early; 0 uses every round. For auto, the welfare that may be lost, as a share of what the market saves "
            + "[default: 0.004 for homes, else 0.0005]. For cce and mlcce, the imbalance index [default: 0.01].",
        new(0, 1));

    private readonly Option<long> seed = Flags.Seed();
    private readonly Option<double?> threads = Flags.Number(
        "--threads", "N", "How many members are asked at once; the result is the same. [default: all cores]",
        Allowed.Counting(1024));

    public Option[] All => [rule, rounds, tolerance, seed, threads];

    public string Rule(ParseResult line) => line.GetValue(rule) ?? PriceRules.Default;

    public AuctionOptions Options(ParseResult line) =>
        new() { MaxRounds = (int?)line.GetValue(rounds) ?? Defaults.MaxRounds, Tolerance = line.GetValue(tolerance) };

    public long Seed(ParseResult line) => line.GetValue(seed);

    public int Threads(ParseResult line) => (int?)line.GetValue(threads) ?? Environment.ProcessorCount;
}
