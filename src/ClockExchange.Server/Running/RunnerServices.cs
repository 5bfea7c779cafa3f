using ClockExchange.Server.Hosting;
using ClockExchange.Server.Storage;

namespace ClockExchange.Server.Running;

/// <summary>All that the owner of an auction needs from its host.</summary>
public sealed record RunnerServices(
    Database Database,
    AuctionStore Store,
    RuleBook Rules,
    Pricing Pricing,
    TimeProvider Time,
    TaskScheduler Threads,
    ExchangeMetrics Metrics,
    ILogger<AuctionRunner> Log);
