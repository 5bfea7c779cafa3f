using ClockExchange.Network;

namespace ClockExchange.Studies.Backtests;

/// <summary>What the real meters of one day do to the network, in the three ways that a backtest compares.</summary>
/// <param name="Alone">With no community.</param>
/// <param name="Market">With auctions that know nothing of the network.</param>
/// <param name="WithinNetwork">With auctions within its limits; null under a rule that cannot keep any.</param>
public sealed record BacktestOverloads(NetworkOverview Alone, NetworkOverview Market, NetworkOverview? WithinNetwork);
