namespace ClockExchange.Protocol;

/// <summary>
/// What decides for a member in one auction. It holds the preferences, and only its replies reach the exchange.
/// </summary>
public interface IOptimiser : IAsyncDisposable
{
    Task<Registration> Register(DateTimeOffset deadline);

    /// <summary>The answer with its gap.</summary>
    Task<Answer> Reply(Query query);

    /// <summary>Takes the award. It may be the only call, for an auction that ended while the agent was away.</summary>
    Task Conclude(Statement statement, AwardInfo award);
}

/// <summary>An optimiser gave no usable reply.</summary>
public sealed class OptimiserException(string message) : Exception(message);
