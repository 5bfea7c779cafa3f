using ClockExchange.Server.Running;
using ClockExchange.Server.Storage;
using Microsoft.Extensions.DependencyInjection;

namespace ClockExchange.Server.Tests.Crashes.Simulated;

/// <summary>One life of a server process: the server's own services, on a simulated clock, thread and store.</summary>
internal sealed class SimulatedNode
{
    private readonly HashSet<TaskCompletionSource> connections = [];
    private readonly ServiceProvider services;

    public SimulatedNode(SimulatedCluster cluster, IServiceCollection server, Func<SimulatedCluster, SimulatedNode, Database> store)
    {
        Process = new(cluster.Loop);
        server.AddSingleton(Process.Clock).AddSingleton(Process.Threads).AddSingleton(store(cluster, this));
        services = server.BuildServiceProvider();
        Process.Schedule(TimeSpan.Zero, KeepTime);
    }

    public SimulatedProcess Process { get; }

    public void Crash()
    {
        Process.Kill();
        foreach (var connection in connections)
        {
            connection.TrySetResult();
        }
    }

    /// <summary>Returns what became of a request, once it has ended or the node has died.</summary>
    public async Task<Task<T>> Serve<T>(Func<IServiceProvider, Task<T>> request)
    {
        var outcome = Task.FromException<T>(new IOException("The connection was reset."));
        var connection = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        async Task Respond()
        {
            var work = request(services);
            await ((Task)work).ConfigureAwait(ConfigureAwaitOptions.ContinueOnCapturedContext | ConfigureAwaitOptions.SuppressThrowing);
            outcome = work;
            connection.SetResult();
        }

        connections.Add(connection);
        Process.Schedule(TimeSpan.Zero, () => _ = Respond());
        await connection.Task;
        connections.Remove(connection);
        return outcome;
    }

    private void KeepTime() => _ = ActivatorUtilities.CreateInstance<Timekeeper>(services).Run(CancellationToken.None);
}
