using ClockExchange.Server.Storage;
using ClockExchange.Server.Storage.Postgres;

namespace ClockExchange.Server.Hosting;

/// <summary>Keeps the server's hold on PostgreSQL through its restarts, and stops the server if another has got there first.</summary>
internal sealed class DatabaseWatch(Database database, IHostApplicationLifetime lifetime, ILogger<DatabaseWatch> log)
    : BackgroundService
{
    /// <summary>Why the server was stopped, if it was.</summary>
    public string? Loss { get; private set; }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        // On the machine's own clock, like the connection that it watches.
        using var timer = new PeriodicTimer(TimeSpan.FromSeconds(0.5));
        while (database is PostgresDatabase postgres && Loss is null && await timer.WaitForNextTickAsync(stoppingToken))
        {
            try
            {
                await postgres.Hold();
            }
            catch (SetupException taken)
            {
                Loss = taken.Message;
                log.DatabaseLost(Loss);
                lifetime.StopApplication();
            }
            catch (Exception error) when (PostgresDatabase.IsAway(error))
            {
                // Nobody else can take it either. The timekeeper logs the outage.
            }
        }
    }
}
