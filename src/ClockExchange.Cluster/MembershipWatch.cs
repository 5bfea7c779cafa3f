using Microsoft.Extensions.Hosting;
using Orleans.Clustering.Redis;
using StackExchange.Redis;

namespace ClockExchange.Cluster;

/// <summary>
/// Notices a Redis that has come back empty, or with an older table. Orleans would go on with the members that it last knew,
/// could drop none that dies, and would never meet a new one.
/// </summary>
internal sealed class MembershipWatch(
    IMembershipTable table, IClusterMembershipService membership, ILocalSiloDetails self, Eviction eviction) : BackgroundService
{
    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(TimeSpan.FromSeconds(2));
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            try
            {
                if (await IsLost(stoppingToken))
                {
                    eviction.Leave("Redis has lost the list of nodes.");
                    return;
                }
            }
            catch (Exception error) when (error is RedisException or RedisClusteringException or TimeoutException)
            {
                // While Redis is away the nodes go on as they are.
            }
        }
    }

    private async Task<bool> IsLost(CancellationToken cancellation)
    {
        var known = membership.CurrentSnapshot.Version.Value;
        try
        {
            var stored = await table.ReadAllAsync(cancellation);
            return stored.Version.Version < known || stored.TryGet(self.SiloAddress) is null;
        }
        catch (RedisClusteringException)
        {
            // Orleans notes in the table that the node is leaving, and without a table would try that for two minutes.
            await table.InitializeMembershipTableAsync(tryInitTableVersion: true, cancellation);
            return true;
        }
    }
}
