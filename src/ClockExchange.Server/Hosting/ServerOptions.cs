using ClockExchange.Server.Feeds;
using ClockExchange.Server.Running;

namespace ClockExchange.Server.Hosting;

/// <summary>How a server is started.</summary>
/// <param name="Urls">Where it listens, separated by semicolons. Port 0 takes a free one.</param>
/// <param name="DataFolder">Where it keeps its database, unless that is in PostgreSQL.</param>
/// <param name="Rules">The price rules on offer.</param>
public sealed record ServerOptions(string Urls, string DataFolder, RuleBook Rules)
{
    /// <summary>Whether the log is for a person at a terminal, and not JSON.</summary>
    public bool PlainLog { get; init; }

    /// <summary>The connection string of PostgreSQL, in place of the data folder.</summary>
    public string? Postgres { get; init; }

    /// <summary>The services that markets may fetch prices and radiation from. By default there is none.</summary>
    public IReadOnlyList<FeedAccess> Feeds { get; init; } = [];

    /// <summary>How many days after its delivery an auction's record leaves the database; by default never.</summary>
    public int? ArchiveAfterDays { get; init; }

    /// <summary>Where those records go; by default the folder archive within the data folder.</summary>
    public string? ArchiveFolder { get; init; }

    /// <summary>Adds what makes the server a node of a cluster, with a shared database and owners of its own kind.</summary>
    public Action<IServiceCollection>? JoinCluster { get; init; }

    /// <summary>Replaces services after all were added, such as the clock or the database.</summary>
    public Action<IServiceCollection>? Replace { get; init; }

    /// <summary>A record would print every property, and the connection string holds a password.</summary>
    public override string ToString() => Urls;
}
