namespace ClockExchange.Server.Feeds;

/// <summary>A service gave nothing that can be used. The message is for the operator, and holds no address and no key.</summary>
internal sealed class FeedException(string message) : Exception(message)
{
    /// <summary>When the service may be asked again, if it has said so.</summary>
    public DateTimeOffset? NotBefore { get; init; }
}
