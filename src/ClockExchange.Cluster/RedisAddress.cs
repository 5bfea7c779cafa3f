using System.Globalization;
using System.Net;
using ClockExchange.Server;
using StackExchange.Redis;

namespace ClockExchange.Cluster;

/// <summary>
/// Reads a connection string. No message quotes it, nor the parser's complaint, since either can hold the password.
/// </summary>
internal static class RedisAddress
{
    /// <exception cref="SetupException">The text is neither StackExchange.Redis' list of options nor a redis:// URL.</exception>
    public static ConfigurationOptions Parse(string text)
    {
        try
        {
            var options = text.Contains("://", StringComparison.Ordinal) && text.StartsWith("redis", StringComparison.Ordinal)
                ? FromUrl(new(text))
                : ConfigurationOptions.Parse(text);
            if (options.EndPoints.Count > 0 && options.EndPoints.All(
                point => point is not DnsEndPoint { Host: var host } || Uri.CheckHostName(host) != UriHostNameType.Unknown))
            {
                options.ReconnectRetryPolicy = new LinearRetry(1000);
                return options;
            }
        }
        catch (Exception error) when (error is ArgumentException or FormatException or OverflowException)
        {
            // Refused below.
        }

        throw new SetupException(
            "The connection string of Redis cannot be read. "
            + "Write it as 'host:6379,password=...' or as 'redis://:PASSWORD@host:6379'.");
    }

    public static bool IsOnThisMachine(EndPoint point) => point switch
    {
        IPEndPoint { Address: var address } => IPAddress.IsLoopback(address),
        DnsEndPoint { Host: var host } => host.Equals("localhost", StringComparison.OrdinalIgnoreCase),
        _ => true,
    };

    private static ConfigurationOptions FromUrl(Uri url)
    {
        var login = Array.ConvertAll(url.UserInfo.Split(':', 2), Uri.UnescapeDataString);
        return url is not { Scheme: "redis" or "rediss", Query: "", Fragment: "" } ? throw new FormatException() : new()
        {
            EndPoints = { { url.IdnHost, url.Port > 0 ? url.Port : 6379 } },
            Ssl = url.Scheme == "rediss",
            User = login is [[_, ..] user, _] ? user : null,
            Password = login[^1].Length > 0 ? login[^1] : null,
            DefaultDatabase = url.AbsolutePath is ['/', _, ..] path ? int.Parse(path[1..], CultureInfo.InvariantCulture) : null,
        };
    }
}
