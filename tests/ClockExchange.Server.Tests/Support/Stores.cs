using ClockExchange.ClusterRig;

[assembly: AssemblyFixture(typeof(Stores))]

namespace ClockExchange.Server.Tests.Support;

/// <summary>One PostgreSQL server for the tests that do it no harm. It starts when the first of them asks.</summary>
public sealed class Stores : IAsyncDisposable
{
    private readonly Lazy<Task<LocalPostgres>> postgres = new(LocalPostgres.Create);

    public static void NeedPostgres() => Assert.SkipWhen(
        LocalPostgres.Programs is null || OperatingSystem.IsWindows(), "PostgreSQL is not installed, or this is Windows.");

    public static void NeedBoth()
    {
        NeedPostgres();
        Assert.SkipWhen(LocalRedis.Program is null, "redis-server is not installed.");
    }

    public async Task<string> NewDatabase()
    {
        NeedPostgres();
        return await (await postgres.Value).NewDatabase();
    }

    public async ValueTask DisposeAsync()
    {
        if (postgres is { IsValueCreated: true, Value.IsCompletedSuccessfully: true })
        {
            await (await postgres.Value).DisposeAsync();
        }
    }
}
