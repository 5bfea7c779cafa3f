using System.Globalization;
using System.Text.RegularExpressions;
using Npgsql;
using static ClockExchange.Server.Storage.Postgres.PostgresAddress;

namespace ClockExchange.Server.Storage.Postgres;

/// <summary>Reads a URL as psql does. <see cref="Uri"/> takes neither several hosts nor a socket, and Npgsql takes no URL.</summary>
internal static partial class PostgresUrl
{
    private const string DebianSockets = "/var/run/postgresql";

    /// <summary>The parameters of psql, with Npgsql's key for each. Those with none change nothing that the exchange needs.</summary>
    private static readonly Dictionary<string, string?> Keys = new()
    {
        ["dbname"] = "Database",
        ["user"] = "Username",
        ["password"] = "Password",
        ["passfile"] = "Passfile",
        ["options"] = "Options",
        ["application_name"] = "Application Name",
        ["connect_timeout"] = "Timeout",
        ["sslmode"] = "SSL Mode",
        ["sslcert"] = "SSL Certificate",
        ["sslkey"] = "SSL Key",
        ["sslpassword"] = "SSL Password",
        ["sslrootcert"] = "Root Certificate",
        ["sslnegotiation"] = "SSL Negotiation",
        ["channel_binding"] = "Channel Binding",
        ["require_auth"] = "Require Auth",
        ["gssencmode"] = "GSS Encryption Mode",
        ["krbsrvname"] = "Kerberos Service Name",
        ["keepalives"] = "TCP Keepalive",
        ["keepalives_idle"] = "TCP Keepalive Time",
        ["keepalives_interval"] = "TCP Keepalive Interval",
        ["keepalives_count"] = null,
        ["tcp_user_timeout"] = null,
        ["client_encoding"] = null,
        ["fallback_application_name"] = null,
        ["sslcompression"] = null,
        ["load_balance_hosts"] = null,
        ["target_session_attrs"] = null,
    };

    /// <summary>Passing over one of these would connect elsewhere, or check less, than the operator asked.</summary>
    private static readonly string[] Unsupported =
    [
        "service", "hostaddr", "replication", "requirepeer", "requiressl", "sslcrl", "sslcrldir", "sslsni", "sslcertmode",
        "ssl_min_protocol_version", "ssl_max_protocol_version", "gsslib", "gssdelegation",
    ];

    public static bool Is(string text) => Parts().IsMatch(text);

    /// <exception cref="SetupException">The URL is wrong, or asks for what Npgsql cannot do.</exception>
    public static NpgsqlConnectionStringBuilder Parse(string text)
    {
        var parts = Parts().Match(text).Groups;
        var servers = Array.ConvertAll(parts["servers"].Value.Split(','), server => Server().Match(server).Groups);
        var stated = new Dictionary<string, string>
        {
            ["host"] = Decode(string.Join(',', servers.Select(server => server["host"].Value))),
            ["port"] = string.Join(',', servers.Select(server => server["port"].Value)),
            ["user"] = Decode(parts["user"].Value),
            ["password"] = Decode(parts["password"].Value),
            ["dbname"] = Decode(parts["database"].Value),
        };
        var parameters = Parameters(parts["query"].Value);
        parameters.ForEach(parameter => stated[parameter.Key] = parameter.Value);
        Resolve(stated);

        var address = Locate(Take(stated, "host", "PGHOST"), Take(stated, "port", "PGPORT"));
        address.Database = Take(stated, "dbname", "PGDATABASE") is [_, ..] database ? database : null;
        foreach (var (key, value) in stated.Where(pair => pair.Value.Length > 0))
        {
            // An unknown name may be the rest of a password.
            var name = Keys.ContainsKey(key) || Unsupported.Contains(key) ? $"'{key}'"
                : Invariant($"number {parameters.FindIndex(parameter => parameter.Key == key) + 1}");
            Set(address, key, value, $"The parameter {name}");
        }

        return address;
    }

    /// <summary>Sets one of psql's parameters, or a key of Npgsql's that has underscores for its spaces.</summary>
    public static void Set(NpgsqlConnectionStringBuilder address, string key, string value, string subject)
    {
        if (Keys.GetValueOrDefault(key, key.Replace('_', ' ')) is not { } own)
        {
            return;
        }

        if (own.Length == 0 || !address.ContainsKey(own))
        {
            throw Unreadable($"{subject} is {(Unsupported.Contains(key) ? "not supported" : "unknown")}.");
        }

        try
        {
            address[own] = key switch
            {
                "sslmode" or "require_auth" => value.Replace("-", "", StringComparison.Ordinal),
                "keepalives" => value != "0",
                _ => value,
            };
        }
        catch (Exception error) when (IsBadValue(error))
        {
            throw Unreadable($"{subject} has a wrong value.");
        }
    }

    private static List<KeyValuePair<string, string>> Parameters(string query) =>
    [
        .. query.Split('&', StringSplitOptions.RemoveEmptyEntries).Select((pair, i) => pair.Split('=', 2) is [var key, var value]
            ? KeyValuePair.Create(Decode(key), Decode(value))
            : throw Unreadable(Invariant($"The parameter number {i + 1} has no '='."))),
    ];

    /// <summary>Rewrites the parameters that stand for others.</summary>
    private static void Resolve(Dictionary<string, string> stated)
    {
        if (stated["host"].Length == 0 && stated.Remove("hostaddr", out var numeric))
        {
            stated["host"] = numeric;
        }

        if (stated.GetValueOrDefault("ssl") == "true" && stated.Remove("ssl"))
        {
            stated.TryAdd("sslmode", "require");
        }

        if (stated.GetValueOrDefault("sslrootcert") == "system" && stated.Remove("sslrootcert"))
        {
            stated["sslmode"] = "verify-full";
        }
    }

    private static NpgsqlConnectionStringBuilder Locate(string hostList, string portList)
    {
        var hosts = Array.ConvertAll(hostList.Split(','), host => host.Length > 0 ? host : DefaultHost());
        var ports = Array.ConvertAll(portList.Split(','), Port);
        if (ports.Length != 1 && ports.Length != hosts.Length)
        {
            throw Unreadable("It needs one port, or one for each host.");
        }

        if (hosts.Any(host => host[0] != '/' && host.LastIndexOf('@') > 0))
        {
            throw Unreadable("An '@' in the user's name or the password must be written as %40.");
        }

        string WithPort(string host, int i) => Invariant($"{(host.Contains(':') ? $"[{host}]" : host)}:{ports[i % ports.Length]}");
        return hosts is [var only] ? new() { Host = only, Port = ports[0] } : new() { Host = string.Join(',', hosts.Select(WithPort)) };
    }

    private static int Port(string text) =>
        text.Length == 0 ? NpgsqlConnection.DefaultPort
        : ushort.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var port) && port > 0 ? port
        : throw Unreadable("A port is no number from 1 to 65535. A '/' in the password must be written as %2F.");

    private static string DefaultHost() =>
        OperatingSystem.IsWindows() ? "localhost" : Directory.Exists(DebianSockets) ? DebianSockets : "/tmp";

    private static string Take(Dictionary<string, string> stated, string key, string variable) =>
        stated.Remove(key, out var value) && value.Length > 0 ? value : Environment.GetEnvironmentVariable(variable) ?? "";

    private static string Decode(string text) => Uri.UnescapeDataString(text);

    [GeneratedRegex(
        @"^postgres(ql)?://((?<user>[^:@/]*)(:(?<password>[^@/]*))?@)?(?<servers>[^/?]*)(/(?<database>[^?]*))?(\?(?<query>.*))?$",
        RegexOptions.Singleline)]
    private static partial Regex Parts();

    [GeneratedRegex(@"^(\[(?<host>[^\]]*)\]|(?<host>[^:]*))(:(?<port>.*))?$", RegexOptions.Singleline)]
    private static partial Regex Server();
}
