using System.Text.Json;
using ClockExchange.Server.Feeds.Services;

namespace ClockExchange.Server.Feeds;

/// <summary>The leave of whoever runs the server to ask one service. No route can give or change it.</summary>
/// <param name="Source">The service.</param>
/// <param name="Address">Where it is, in place of its public address.</param>
/// <param name="Key">The key that it knows this server by.</param>
public sealed record FeedAccess(FeedSource Source, Uri? Address = null, string? Key = null)
{
    /// <summary>The names of the services, as the API spells them.</summary>
    public static IEnumerable<string> Names => FeedService.All.Select(service => NameOf(service.Source));

    /// <summary>Reads NAME or NAME=URL. A key comes from the environment, since others can see a command line.</summary>
    /// <exception cref="SetupException">The name or the address is wrong, or a key is missing.</exception>
    public static FeedAccess Parse(string text, Func<string, string?> environment)
    {
        var parts = text.Split('=', 2);
        var service = FeedService.All.FirstOrDefault(each => Plain(NameOf(each.Source)) == Plain(parts[0]))
            ?? throw new SetupException($"--feed: {Series.Spelling.Unknown("service", parts[0], [.. Names])}.");
        var variable = $"CLOCKX_{Plain(NameOf(service.Source))}_KEY";
        var key = service.KeyParameter is null ? null : environment(variable);
        if (service.NeedsKey && key is null)
        {
            throw new SetupException($"--feed {parts[0]}: {service.Name} needs your key in the variable {variable}.");
        }

        return new(service.Source, parts is [var name, var url] ? ParseAddress(name, url, key is not null) : null, key);
    }

    /// <summary>A record would print the key.</summary>
    public override string ToString() => NameOf(Source);

    internal static string NameOf(FeedSource source) => JsonNamingPolicy.CamelCase.ConvertName($"{source}");

    private static string Plain(string name) => name.Replace("-", "", StringComparison.Ordinal).ToUpperInvariant();

    private static Uri ParseAddress(string name, string url, bool hasKey)
    {
        if (!Uri.TryCreate(url, UriKind.Absolute, out var address)
            || address is not { Scheme: "http" or "https", Query: "", Fragment: "", UserInfo: "" })
        {
            throw new SetupException($"--feed {name}: the address must be one such as https://mirror.example/prices.");
        }

        return hasKey && address is { Scheme: "http", IsLoopback: false }
            ? throw new SetupException($"--feed {name}: the address must start with https, since the key is sent to it.")
            : address;
    }
}
