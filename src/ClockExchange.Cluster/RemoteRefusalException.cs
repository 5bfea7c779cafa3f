using ClockExchange.Protocol;

namespace ClockExchange.Cluster;

/// <summary>A <see cref="RefusalException"/> on its way between nodes, where it would lose its code.</summary>
[GenerateSerializer]
[Alias("refusal")]
internal sealed class RemoteRefusalException(string message) : Exception(message)
{
    [Id(0)]
    public int Code { get; set; }
}
