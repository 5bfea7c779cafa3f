using ClockExchange.Server.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Microsoft.Extensions.Logging;

namespace ClockExchange.Server.Tests.Crashes.Simulated;

/// <summary>The services that a real server registers, so that a simulated node is wired exactly as it is.</summary>
public sealed class ServerServices : IAsyncLifetime
{
    private ServiceDescriptor[] registered = [];
    private Exchange exchange = null!;

    public async ValueTask InitializeAsync() => exchange = await Exchange.Start(services => registered = [.. services]);

    public ValueTask DisposeAsync() => exchange.DisposeAsync();

    /// <summary>All nodes share the metrics, which a crashed one could not unregister.</summary>
    internal IServiceCollection Copy(ILoggerFactory log) => new ServiceCollection()
        .Add(registered)
        .AddSingleton(log)
        .AddSingleton(exchange.Server.Services.GetRequiredService<ExchangeMetrics>());
}
