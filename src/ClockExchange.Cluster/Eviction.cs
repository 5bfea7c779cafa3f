using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace ClockExchange.Cluster;

/// <summary>
/// Stops a node that is no longer a member of its cluster, so that it can join again. Orleans would abort the process.
/// </summary>
internal sealed partial class Eviction(IHostApplicationLifetime lifetime, ILogger<Eviction> log) : IFatalErrorHandler
{
    private volatile bool happened;

    public bool Happened => happened;

    public bool IsUnexpected(Exception exception) => true;

    public void OnFatalException(object? sender, string? context, Exception? exception) => Leave(context, exception);

    public void Leave(string? reason, Exception? error = null)
    {
        if (!lifetime.ApplicationStopping.IsCancellationRequested)
        {
            happened = true;
            Evicted(reason, error);
            lifetime.StopApplication();
        }
    }

    [LoggerMessage(LogLevel.Warning, "This node is out of the cluster, and will join it again. {Reason}")]
    private partial void Evicted(string? reason, Exception? error);
}
