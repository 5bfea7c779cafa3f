using System.Net.Sockets;
using System.Security.Cryptography;
using ClockExchange.Server.Access;
using ClockExchange.Server.Api;
using ClockExchange.Server.Billing;
using ClockExchange.Server.Feeds;
using ClockExchange.Server.Markets;
using ClockExchange.Server.Networks;
using ClockExchange.Server.Readings;
using ClockExchange.Server.Retention;
using ClockExchange.Server.Running;
using ClockExchange.Server.Storage;
using ClockExchange.Server.Storage.Postgres;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.Configuration;

namespace ClockExchange.Server.Hosting;

/// <summary>A running exchange.</summary>
public sealed class ExchangeServer : IAsyncDisposable
{
    private readonly WebApplication app;

    private ExchangeServer(WebApplication app) => this.app = app;

    public IReadOnlyList<Uri> Addresses => [.. app.Urls.Select(url => new Uri(url))];

    /// <summary>The operator's token, if there was none and this start has made one.</summary>
    public string? FirstToken { get; private set; }

    public IServiceProvider Services => app.Services;

    /// <summary>Set when the process is told to end.</summary>
    public CancellationToken Stopping => app.Lifetime.ApplicationStopping;

    /// <summary>The cause, if the server is stopping because another has taken its database.</summary>
    public string? Loss => Services.GetRequiredService<DatabaseWatch>().Loss;

    /// <exception cref="SetupException">The data folder or the address cannot be used.</exception>
    public static async Task<ExchangeServer> Start(ServerOptions options)
    {
        var server = new ExchangeServer(Build(options));
        try
        {
            await server.Services.GetRequiredService<Database>().Migrate();
            await server.Listen(options.Urls);

            // Only now, since a start that fails would never show it.
            var (token, hash) = server.Services.GetRequiredService<Tokens>().Make(null, null);
            server.FirstToken = await server.Services.GetRequiredService<TokenStore>().AddFirst(token, hash) ? token.Token : null;
            return server;
        }
        catch
        {
            // Otherwise the host logs the timekeeper's end as a crash.
            server.app.Lifetime.StopApplication();
            await server.app.DisposeAsync();
            throw;
        }
    }

    /// <summary>Ends the waiting requests, lets the others finish, and closes the database.</summary>
    public async ValueTask DisposeAsync()
    {
        await app.StopAsync();
        await app.DisposeAsync();
    }

    private static WebApplication Build(ServerOptions options)
    {
        // The empty builder reads no settings file from the working directory.
        var builder = WebApplication.CreateEmptyBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        builder.Configuration.AddEnvironmentVariables();
        builder.WebHost.UseKestrel((host, kestrel) =>
        {
            var certificate = kestrel.ApplicationServices.GetRequiredService<RenewedCertificate>();
            kestrel.ConfigureHttpsDefaults(https => https.OnAuthenticate = (_, handshake) => certificate.Apply(handshake));
            kestrel.Configure(host.Configuration.GetSection("Kestrel"));
        });
        builder.WebHost.UseUrls(options.Urls).UseSockets(sockets => sockets.Backlog = 4096);
        builder.AddTelemetry(options.PlainLog);

        var services = builder.Services;
        services.AddSingleton(TimeProvider.System).AddSingleton(TaskScheduler.Default).AddSingleton(options.Rules);
        services.AddSingleton<Database>(_ => options.Postgres is { } address
            ? new PostgresDatabase(address)
            : new SqliteDatabase(options.DataFolder));
        services.AddSingleton<MarketStore>().AddSingleton<MemberStore>().AddSingleton<TokenStore>().AddSingleton<AuctionStore>();
        services.AddSingleton<ReadingStore>().AddSingleton<MeteredDays>().AddSingleton<DayTotalsStore>();
        services.AddSingleton<MeterForecasts>().AddSingleton<SharingPlanner>();
        services.AddSingleton<MarketNetworks>().AddSingleton<FlowErrors>().AddSingleton<NetworkPlanner>();
        services.AddSingleton<Pricing>().AddSingleton<RunnerServices>().AddSingleton<IAuctionOwners, LocalOwners>();

        services.AddSingleton<RenewedCertificate>().AddSingleton<DatabaseWatch>();
        services.AddHostedService(provider => provider.GetRequiredService<DatabaseWatch>());

        // Hosted services start in this order, and the timekeeper needs the cluster.
        options.JoinCluster?.Invoke(services);
        services.AddSingleton<OpenAuctions>().AddSingleton<AuctionStarter>().AddHostedService<Timekeeper>();
        FeedRoutes.AddTo(services, options.Feeds);
        RetentionRoutes.AddTo(services, new(options.ArchiveFolder ?? Path.Combine(options.DataFolder, "archive"), options.ArchiveAfterDays));
        services.AddSite();
        options.Replace?.Invoke(services);

        var app = builder.Build();
        app.MapSite();
        app.MapHealth();
        return app;
    }

    private async Task Listen(string urls)
    {
        try
        {
            await app.StartAsync();
        }
        catch (Exception error) when (error is CryptographicException
            || error.Message.StartsWith("Unable to configure HTTPS", StringComparison.Ordinal))
        {
            throw new SetupException($"{urls}: this needs a valid certificate and its key. Name their PEM files in the variables "
                + "Kestrel__Certificates__Default__Path and Kestrel__Certificates__Default__KeyPath.");
        }
        catch (Exception error) when (error is IOException or SocketException or InvalidOperationException or FormatException)
        {
            throw new SetupException($"{urls}: cannot listen here. {error.Message}");
        }
    }
}
