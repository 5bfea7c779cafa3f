using ClockExchange.Billing;
using ClockExchange.Network;
using ClockExchange.Studies.Networks;

namespace ClockExchange.Studies.Backtests;

/// <summary>How the exchange of a backtest is run.</summary>
public sealed record BacktestSettings
{
    public SettlementRule Settlement { get; init; } = SettlementRule.Firm;

    /// <summary>What a shared kWh costs under <see cref="SettlementRule.Posted"/>, in place of the clearing prices.</summary>
    public double? Price { get; init; }

    /// <summary>The name of the price rule.</summary>
    public string Rule { get; init; } = PriceRules.Default;

    public AuctionOptions Options { get; init; } = new();

    public long Seed { get; init; }

    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>Whether the operator hedges. Under tariff it never does, since no error is shared there.</summary>
    public bool Hedges
    {
        get => field && Settlement != SettlementRule.Tariff;
        init;
    } = true;

    /// <summary>Whether auctions on a network keep a margin for forecast error.</summary>
    public bool KeepsMargin { get; init; } = true;

    /// <summary>Whether to run every auction again with perfect knowledge.</summary>
    public bool WithHindsight { get; init; } = true;

    /// <summary>Whether to keep every member's readings, which take more memory than all else.</summary>
    public bool KeepsMeters { get; init; }

    /// <summary>How members behave, by name, where that is not honestly.</summary>
    internal IReadOnlyDictionary<string, BiddingStrategy> Strategies { get; init; } = new Dictionary<string, BiddingStrategy>();

    /// <summary>Whether the rule can keep a network's limits.</summary>
    internal bool KeepsLimits => PriceRules.All[Rule](new()) is AutoRule;

    internal Outcome Clear(
        NetworkTerms? network, ImmutableArray<Product> products, IReadOnlyCollection<IBidder> bidders,
        ImmutableArray<double>? startPrices, CancellationToken cancellation)
    {
        var rule = PriceRules.All[Rule](new(Seed: Seed, Threads: Threads) { StartPrices = startPrices });
        return new Simulator { Options = Options, Threads = Threads }.RunOn(network, products, bidders, rule, cancellation);
    }
}
