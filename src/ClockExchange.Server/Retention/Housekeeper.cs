using ClockExchange.Server.Storage;

namespace ClockExchange.Server.Retention;

/// <summary>Packs the auctions that have ended, and archives the old ones, one at a time. Several nodes may each run one.</summary>
internal sealed partial class Housekeeper(RecordPacker packer, Archiver archiver, TimeProvider time, ILogger<Housekeeper> log)
    : BackgroundService
{
    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan Patience = TimeSpan.FromHours(1);

    /// <summary>When each auction that could not be archived was last tried.</summary>
    private readonly Dictionary<Guid, DateTimeOffset> postponed = [];

    private DateTimeOffset archivesFrom;

    /// <summary>Does all that is due.</summary>
    public async Task Sweep(CancellationToken cancellation)
    {
        while (await packer.Due() is [_, ..] ended)
        {
            // In an order of its own, so that the nodes of a cluster share the work.
            foreach (var auction in ended.Shuffle())
            {
                await packer.Pack(auction, cancellation);
            }
        }

        var now = time.GetUtcNow();
        postponed.Where(each => now - each.Value > Patience).ToList().ForEach(each => postponed.Remove(each.Key));
        while (now >= archivesFrom && await archiver.Due([.. postponed.Keys]) is [_, ..] old)
        {
            foreach (var auction in old.Shuffle().TakeWhile(_ => now >= archivesFrom))
            {
                await Archive(auction, now, cancellation);
            }
        }
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(Pause, time);
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            try
            {
                await Sweep(stoppingToken);
            }
            catch (Exception error) when (!stoppingToken.IsCancellationRequested)
            {
                SweepFailed(error);
            }
        }
    }

    private async Task Archive(Guid auction, DateTimeOffset now, CancellationToken cancellation)
    {
        try
        {
            if (await archiver.Archive(auction, cancellation))
            {
                Archived(auction);
                return;
            }
        }
        catch (Exception error) when (error is StaleOwnerException or RefusalException { Code: Refusal.Archived })
        {
            // Somebody else is at work on it.
        }
        catch (Exception error) when (error is RefusalException or InvalidDataException)
        {
            NotArchived(auction, error.Message);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException && !Database.IsFailure(error))
        {
            // A full or read-only disk would fail every other too.
            NotArchived(auction, error.Message);
            archivesFrom = now + Patience;
        }

        postponed[auction] = now;
    }

    [LoggerMessage(LogLevel.Information, "Auction {Auction} has been archived")]
    private partial void Archived(Guid auction);

    [LoggerMessage(LogLevel.Error, "Auction {Auction} stays in the database, and is tried again in an hour. {Reason}")]
    private partial void NotArchived(Guid auction, string reason);

    [LoggerMessage(LogLevel.Error, "Records could not be packed or archived")]
    private partial void SweepFailed(Exception error);
}
