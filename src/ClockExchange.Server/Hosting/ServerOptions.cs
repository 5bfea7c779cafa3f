using ClockExchange.Server.Running;

namespace ClockExchange.Server.Hosting;

/// <summary>How a server is started.</summary>
/// <param name="Urls">Where it listens, separated by semicolons. Port 0 takes a free one.</param>
/// <param name="DataFolder">Where it keeps its database.</param>
/// <param name="Rules">The price rules on offer.</param>
internal sealed record ServerOptions(string Urls, string DataFolder, RuleBook Rules)
{
    /// <summary>Whether the log is for a person at a terminal, and not JSON.</summary>
    public bool PlainLog { get; init; }

    /// <summary>Replaces services after all were added, such as the clock or the database.</summary>
    public Action<IServiceCollection>? Replace { get; init; }
}
