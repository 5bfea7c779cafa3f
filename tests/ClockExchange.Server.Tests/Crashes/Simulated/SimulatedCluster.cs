using ClockExchange.Server.Running;
using ClockExchange.Server.Storage;
using Microsoft.Extensions.DependencyInjection;

namespace ClockExchange.Server.Tests.Crashes.Simulated;

/// <summary>
/// Two nodes on one database, and the network between them and their callers. The nodes do not know of each other, so both take
/// themselves for the owner of every auction: the worst that a real cluster can come to.
/// </summary>
internal sealed class SimulatedCluster : IDisposable
{
    private const int MostTries = 500;

    private static readonly TimeSpan LongestHop = TimeSpan.FromMilliseconds(20);

    private readonly TempFolder folder = new();
    private readonly SimulatedNode?[] nodes = new SimulatedNode?[2];
    private readonly Func<SimulatedNode> boot;
    private int favourite;

    public SimulatedCluster(EventLoop loop, ServerServices server, Func<SimulatedCluster, SimulatedNode, Database> store)
    {
        Loop = loop;
        Faults = new(loop);
        Callers = new(loop);
        Database = new SqliteDatabase(folder.Root, Steps.Interceptors);
        boot = () => new(this, server.Copy(Log), store);
    }

    public EventLoop Loop { get; }

    public Faults Faults { get; }

    /// <summary>The operator and the members, who never crash.</summary>
    public SimulatedProcess Callers { get; }

    public WriteSteps Steps { get; } = new();

    public ErrorLog Log { get; } = new();

    public Database Database { get; }

    /// <summary>Sends a request until it is acknowledged, as the agent and the pages do.</summary>
    /// <param name="request">What a route does.</param>
    /// <param name="afterFailure">Looks at what a failed try has left.</param>
    public async Task<T> Call<T>(Func<IServiceProvider, Task<T>> request, Func<Task>? afterFailure = null)
    {
        for (var tries = 0; tries < MostTries; tries++)
        {
            var repeat = Faults.Strikes(Fault.Repeat) ? Send(request) : Task.CompletedTask;
            var outcome = await Send(request);
            await repeat;
            if (IsPassing(outcome.Exception?.InnerException))
            {
                await (afterFailure?.Invoke() ?? Task.CompletedTask);
            }
            else if (!Faults.Strikes(Fault.LostReply))
            {
                return await outcome;
            }
        }

        throw new TimeoutException($"A request has failed {MostTries} times.");
    }

    /// <summary>Calls an auction's owner, and checks a refusal as a node of a real cluster does.</summary>
    public Task<T> Call<T>(Guid auction, Func<IAuctionOwner, Task<T>> request) => Call(async services =>
    {
        var owner = (AuctionRunner)services.GetRequiredService<IAuctionOwners>().Of(auction);
        try
        {
            return await request(owner);
        }
        catch (RefusalException refusal)
        {
            throw await owner.Recheck(refusal);
        }
    });

    /// <summary>Ends the faults, and leaves nothing but what the database holds.</summary>
    public void Calm()
    {
        Faults.AreOn = false;
        Array.ForEach(nodes, node => node?.Crash());
    }

    public void Dispose()
    {
        Database.Dispose();
        folder.Dispose();
    }

    private static bool IsPassing(Exception? error) =>
        error is IOException or RefusalException { IsPassing: true } || (error is not null && Database.IsFailure(error));

    private async Task<Task<T>> Send<T>(Func<IServiceProvider, Task<T>> request)
    {
        await Callers.Pause(LongestHop);
        if (Faults.Strikes(Fault.SecondOwner))
        {
            favourite = 1 - favourite;
        }

        if (nodes[favourite] is not { Process.IsDead: false } node)
        {
            nodes[favourite] = node = boot();
        }

        return await node.Serve(async services => await request(services));
    }
}
