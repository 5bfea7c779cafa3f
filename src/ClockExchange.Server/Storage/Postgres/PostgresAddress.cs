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
        var given = PostgresUrl.Is(text) ? PostgresUrl.Parse(text) : FromKeys(text);
        var stated = new DbConnectionStringBuilder { ConnectionString = given.ConnectionString };
        if (!stated.ContainsKey("SSL Mode") && Environment.GetEnvironmentVariable("PGSSLMODE") is [_, ..] mode)
        {
            PostgresUrl.Set(given, "sslmode", mode, "The variable PGSSLMODE");
        }

        // As psql does. Npgsql would ignore the authority, and accept any certificate.
        if (given.SslMode == SslMode.Require && NamesAuthority(given))
        {
            given.SslMode = SslMode.VerifyCA;
        }

        // Npgsql's default of 100 would let one node take all the connections of a new PostgreSQL.
        given.MaxPoolSize = stated.ContainsKey("Maximum Pool Size") ? given.MaxPoolSize : 20;
        given.MaxAutoPrepare = stated.ContainsKey("Max Auto Prepare") ? given.MaxAutoPrepare : 64;
        given.GssEncryptionMode = stated.ContainsKey("GSS Encryption Mode") ? given.GssEncryptionMode : GssEncryptionMode.Disable;
        given.ApplicationName ??= "clockx";

        // A reset would undo the settings that each connection is given when it opens.
        given.NoResetOnClose = true;

        // Of several hosts, the exchange always needs the one that takes writes.
        given.TargetSessionAttributes = null;
        return given;
    }

    public static SetupException Unreadable(string cause) => new(
        $"The connection string of PostgreSQL cannot be read. {cause} "
        + "Write it as 'postgresql://clockx:PASSWORD@db/clockx' or as 'Host=db;Database=clockx;Username=clockx;Password=...'.");

    public static bool IsBadValue(Exception error) =>
        error is ArgumentException or FormatException or KeyNotFoundException or OverflowException;

    private static NpgsqlConnectionStringBuilder FromKeys(string text)
    {
        try
        {
            var given = new NpgsqlConnectionStringBuilder(text);
            return given.Host switch
            {
                null or "" => throw Unreadable("It names no host."),
                var host when host.Contains('=', StringComparison.Ordinal) =>
                    throw Unreadable("Its keys are separated by spaces, and not by semicolons."),
                _ => given,
            };
        }
        catch (Exception error) when (IsBadValue(error))
        {
            throw Unreadable("It is no URL, and one of its keys is unknown or has a wrong value.");
        }
    }

    private static bool NamesAuthority(NpgsqlConnectionStringBuilder address)
    {
        var usual = OperatingSystem.IsWindows()
            ? Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.ApplicationData), "postgresql", "root.crt")
            : Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), ".postgresql", "root.crt");
        return (address.RootCertificate ?? Environment.GetEnvironmentVariable("PGSSLROOTCERT")) is [_, ..] || File.Exists(usual);
    }
}
