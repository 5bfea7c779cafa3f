using System.Data.Common;
using Npgsql;

namespace ClockExchange.Server.Storage.Postgres;

/// <summary>
/// Reads a connection string. No message quotes it, nor the parser's complaint, since either can hold the password.
/// </summary>
internal static class PostgresAddress
{
    /// <exception cref="SetupException">The text is neither Npgsql's keys and values nor a postgresql:// URL.</exception>
    public static NpgsqlConnectionStringBuilder Parse(string text)
    {
        try
        {
            var given = text.StartsWith("postgres://", StringComparison.Ordinal)
                || text.StartsWith("postgresql://", StringComparison.Ordinal)
                ? FromUrl(new(text))
                : new(text);

            // In psql's form, with spaces between the keys, all of the text would pass for the host's name.
            if (given.Host is [_, ..] host && !host.Contains('=', StringComparison.Ordinal))
            {
                return WithDefaults(given);
            }
        }
        catch (Exception error) when (error is ArgumentException or FormatException or KeyNotFoundException or OverflowException)
        {
            // Refused below.
        }

        throw new SetupException(
            "The connection string of PostgreSQL cannot be read. "
            + "Write it as 'Host=db;Database=clockx;Username=clockx;Password=...' "
            + "or as 'postgresql://clockx:PASSWORD@db/clockx'.");
    }

    private static NpgsqlConnectionStringBuilder WithDefaults(NpgsqlConnectionStringBuilder given)
    {
        var stated = new DbConnectionStringBuilder { ConnectionString = given.ConnectionString };

        // Npgsql's default of 100 would let one node take all the connections of a new PostgreSQL.
        given.MaxPoolSize = stated.ContainsKey("Maximum Pool Size") ? given.MaxPoolSize : 20;
        given.MaxAutoPrepare = stated.ContainsKey("Max Auto Prepare") ? given.MaxAutoPrepare : 64;
        given.GssEncryptionMode = stated.ContainsKey("GSS Encryption Mode") ? given.GssEncryptionMode : GssEncryptionMode.Disable;
        given.ApplicationName ??= "clockx";

        // A reset would undo the settings that each connection is given when it opens.
        given.NoResetOnClose = true;
        return given;
    }

    private static NpgsqlConnectionStringBuilder FromUrl(Uri url)
    {
        var login = Array.ConvertAll(url.UserInfo.Split(':', 2), Uri.UnescapeDataString);
        var address = new NpgsqlConnectionStringBuilder
        {
            Host = url.IdnHost,
            Port = url.Port > 0 ? url.Port : NpgsqlConnection.DefaultPort,
            Database = url.AbsolutePath is ['/', _, ..] path ? Uri.UnescapeDataString(path[1..]) : null,
            Username = login[0].Length > 0 ? login[0] : null,
            Password = login.ElementAtOrDefault(1),
        };
        foreach (var pair in url.Query.TrimStart('?').Split('&', StringSplitOptions.RemoveEmptyEntries))
        {
            var (key, value) = Array.ConvertAll(pair.Split('=', 2), Uri.UnescapeDataString) is [var left, var right]
                ? (left, right)
                : throw new FormatException();
            var name = key switch { "sslrootcert" => "Root Certificate", "connect_timeout" => "Timeout", _ => key };
            address[name.Replace('_', ' ')] = key == "sslmode" ? value.Replace("-", "", StringComparison.Ordinal) : value;
        }

        return address;
    }
}
