namespace ClockExchange.Cli.Live;

/// <summary>
/// Connection strings hold passwords, so they come from the environment and never from a command line, which others see.
/// </summary>
internal static class Connections
{
    public const string PostgresVariable = "CLOCKX_POSTGRES";
    public const string RedisVariable = "CLOCKX_REDIS";

    public static string? Postgres => Read(PostgresVariable);

    public static string? Redis => Read(RedisVariable);

    public static string? Read(string name) => Environment.GetEnvironmentVariable(name)?.Trim() is [_, ..] text ? text : null;
}
