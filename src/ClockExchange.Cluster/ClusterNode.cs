using System.Net;
using System.Net.Sockets;
using ClockExchange.Server;
using ClockExchange.Server.Hosting;
using ClockExchange.Server.Running;
using ClockExchange.Server.Storage;
using ClockExchange.Server.Storage.Postgres;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Orleans.Configuration;
using StackExchange.Redis;

namespace ClockExchange.Cluster;

/// <summary>Makes a server one node of a cluster. The nodes that share a database find each other through Redis.</summary>
/// <param name="options">The server, with its PostgreSQL database.</param>
/// <param name="redis">The connection string of Redis.</param>
/// <param name="given">Where the other nodes reach this one; by default on loopback.</param>
public sealed class ClusterNode(ServerOptions options, string redis, IPEndPoint? given)
{
    public const string DefaultAddress = "127.0.0.1:11111";

    private static readonly TimeSpan LongestStop = TimeSpan.FromSeconds(30);

    // Orleans prints its options below a warning, and the others have a line for each call to a node that has died.
    private static readonly (string Category, LogLevel Least)[] Quieter =
    [
        ("Orleans", LogLevel.Warning), ("Orleans.Messaging", LogLevel.Critical), ("Orleans.Runtime.CallbackData", LogLevel.Error),
        ("Orleans.Runtime.Silo", LogLevel.Error), ("Polly", LogLevel.Critical),
    ];

    private readonly ConfigurationOptions membership = RedisAddress.Parse(redis);
    private readonly IPEndPoint address = given ?? IPEndPoint.Parse(DefaultAddress);

    /// <summary>
    /// Serves until the process is told to end. A node that its cluster has given up starts anew, as a new member.
    /// </summary>
    /// <exception cref="SetupException">PostgreSQL, Redis or the address cannot be used at the first start.</exception>
    public async Task Run(Func<ExchangeServer, Task> serve, Action<string> note, CancellationToken cancellation)
    {
        for (var server = await Start(); ; server = await Rejoin(note, cancellation))
        {
            await serve(server);
            if (!server.Services.GetRequiredService<Eviction>().Happened && server.Loss is null)
            {
                // If Redis is away, Orleans keeps trying to take its leave. All that was acknowledged is on disk by now.
                await Task.WhenAny(server.DisposeAsync().AsTask(), Task.Delay(LongestStop, CancellationToken.None)).Unwrap();
                return;
            }

            await server.DisposeAsync();
        }
    }

    /// <inheritdoc cref="Run" path="/exception"/>
    public async Task<ExchangeServer> Start()
    {
        if (given is null && !membership.EndPoints.All(RedisAddress.IsOnThisMachine))
        {
            throw new SetupException("Redis is on another machine, so say with --node where the other nodes reach this one.");
        }

        CheckFree(address);
        await CheckRedis(membership);
        var database = new PostgresDatabase(options.Postgres!, shared: true);
        try
        {
            var identity = await NodeIdentity.Enrol(database);
            return await ExchangeServer.Start(options with
            {
                JoinCluster = services => Join(services.AddSingleton<Database>(_ => database), identity, membership, address),
            });
        }
        catch
        {
            database.Dispose();
            throw;
        }
    }

    private async Task<ExchangeServer> Rejoin(Action<string> note, CancellationToken cancellation)
    {
        for (; ; await Task.Delay(TimeSpan.FromSeconds(2), cancellation))
        {
            try
            {
                return await Start();
            }
            catch (Exception error)
                when (error is SetupException or OrleansException or RedisException || Database.IsFailure(error))
            {
                note($"{error.Message} The node keeps trying.");
            }
        }
    }

    private static void Join(IServiceCollection services, NodeIdentity identity, ConfigurationOptions redis, IPEndPoint address)
    {
        Messages.AddTo(services);
        services.AddOrleans(silo => identity.Secure(silo
            .UseRedisClustering(clustering => clustering.ConfigurationOptions = redis)
            .AddOutgoingGrainCallFilter(ClusterOwners.Translate)
            .Configure<ClusterOptions>(names => (names.ServiceId, names.ClusterId) = ("clockx", identity.Cluster))
            .Configure<EndpointOptions>(ports =>
                (ports.AdvertisedIPAddress, ports.SiloPort, ports.GatewayPort) = (address.Address, address.Port, 0))
            .Configure<ClusterMembershipOptions>(Tune)
            .Configure<SiloMessagingOptions>(Tune)
            .Configure<GrainCollectionOptions>(idle =>
                (idle.CollectionAge, idle.CollectionQuantum) = (IAuctionOwners.Patience, IAuctionOwners.Patience / 4))));
        services.AddSingleton<IAuctionOwners, ClusterOwners>().AddHostedService<MembershipWatch>();
        services.AddSingleton<IActivationWorkingSetObserver, Handover>();
        services.AddSingleton<Eviction>().AddSingleton<IFatalErrorHandler>(provider => provider.GetRequiredService<Eviction>());

        // First, so that the operator's settings win.
        services.Configure<LoggerFilterOptions>(log =>
            Array.ForEach(Quieter, rule => log.Rules.Insert(0, new(null, rule.Category, rule.Least, null))));
    }

    /// <summary>A node is given up after three missed probes. A mistake costs little, since the node joins again.</summary>
    private static void Tune(ClusterMembershipOptions membership)
    {
        membership.ProbeTimeout = membership.MinProbeTimeout = membership.MaxProbeTimeout = TimeSpan.FromSeconds(2);
        membership.TableRefreshTimeout = membership.IAmAliveTablePublishTimeout = TimeSpan.FromSeconds(5);
    }

    private static void Tune(SiloMessagingOptions messaging)
    {
        // A call may wait for the next round, and the result of the largest auction is one message.
        messaging.RequestProcessingWarningTime = TimeSpan.FromSeconds(ServerLimits.WaitSeconds + 10);
        messaging.ResponseTimeout = TimeSpan.FromSeconds(ServerLimits.WaitSeconds + 15);
        messaging.MaxMessageBodySize = 1 << 30;
    }

    private static void CheckFree(IPEndPoint address)
    {
        try
        {
            using var listener = new TcpListener(address);
            listener.Start();
        }
        catch (SocketException error)
        {
            throw new SetupException(
                $"{address}: cannot listen here for other nodes. {error.Message}. Choose another with --node.");
        }
    }

    private static async Task CheckRedis(ConfigurationOptions options)
    {
        try
        {
            await using var redis = await ConnectionMultiplexer.ConnectAsync(options);
            await redis.GetDatabase().PingAsync();
        }
        catch (Exception error) when (error is RedisException or TimeoutException)
        {
            throw new SetupException("Redis cannot be reached, or refuses the password.");
        }
    }
}
