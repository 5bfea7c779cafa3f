using ClockExchange.Series;
using ClockExchange.Server.Feeds.Services;
using ClockExchange.Server.Hosting;
using ClockExchange.Server.Markets;
using ClockExchange.Server.Storage;

namespace ClockExchange.Server.Feeds;

/// <summary>
/// Makes the attempts that are due, and plans the next. It keeps nothing in memory, so several may run on one database.
/// </summary>
internal sealed class FeedRunner(
    FeedStore feeds, MarketStore markets, FeedClient client, PriceFetcher prices, TimeProvider time, ILogger<FeedRunner> log)
    : BackgroundService
{
    private static readonly TimeSpan Tick = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan Lease = TimeSpan.FromMinutes(10);

    /// <summary>After one failure, after two, and so on. At this rate a whole day stays within aWATTar's 100 requests.</summary>
    private static readonly int[] RetryMinutes = [2, 5, 15, 30];

    /// <summary>From this many failures on, past prices are tried only at their usual times.</summary>
    private const int PastRetries = 8;

    private readonly CancellationTokenSource stopping = new();

    public static FeedHealth HealthOf(FeedJobRow job) => new(
        StoredValues.Time(job.NextAttempt), job.LastSuccess is { } at ? StoredValues.Time(at) : null, job.Failures, job.Problem);

    /// <summary>Makes an attempt at each of a market's feeds, due or not.</summary>
    public async Task RunNow(Guid market)
    {
        foreach (var job in await feeds.Jobs(market))
        {
            await Run(job);
        }
    }

    public async Task RunDue()
    {
        foreach (var job in await feeds.DueJobs(time.GetUtcNow()))
        {
            await Run(job);
        }
    }

    public override void Dispose()
    {
        stopping.Dispose();
        base.Dispose();
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var link = stoppingToken.Register(stopping.Cancel);
        using var timer = new PeriodicTimer(Tick, time);
        while (client.HasAny && await timer.WaitForNextTickAsync(stoppingToken))
        {
            try
            {
                await RunDue();
            }
            catch (Exception error) when (error is not OperationCanceledException)
            {
                log.FeedsUnchecked(error);
            }
        }
    }

    private static TimeSpan UsualWait(FeedKind kind) => TimeSpan.FromMinutes(kind switch
    {
        FeedKind.Prices => 15,
        FeedKind.Sun => 180,
        _ => 360,
    });

    /// <summary>On the clock's own steps, so that markets which ask the same do so together and share the reply.</summary>
    private static DateTimeOffset NextStep(DateTimeOffset now, TimeSpan step) =>
        new(((now.UtcTicks / step.Ticks) + 1) * step.Ticks, TimeSpan.Zero);

    private async Task Run(FeedJobRow job)
    {
        var until = time.GetUtcNow() + Lease;
        if (!await feeds.Claim(job, until))
        {
            return;
        }

        var health = await Attempt(job);
        if (health.Problem is { } problem && problem != job.Problem)
        {
            log.FeedFailed(job.Market, problem);
        }

        await feeds.Finish(job, until, health);
    }

    private async Task<FeedHealth> Attempt(FeedJobRow job)
    {
        var before = HealthOf(job);
        try
        {
            var market = await markets.Get(job.Market);
            var fetched = (job.Kind, await feeds.Settings(job.Market)) switch
            {
                (FeedKind.Prices, { Prices: { Source: not FeedSource.File } feed }) =>
                    await prices.Coming(market, feed, stopping.Token),
                (FeedKind.PastPrices, { Prices: { Source: not FeedSource.File } feed }) =>
                    await prices.Past(market, feed, stopping.Token),
                (FeedKind.Sun, { Sun: { Source: not FeedSource.File } feed }) => await FetchSun(market, feed),
                _ => default,
            };
            var now = time.GetUtcNow();
            return new(
                NextStep(now, UsualWait(job.Kind)), fetched.HasFetched ? now : before.LastSuccess, Failures: 0, fetched.Late);
        }
        catch (Exception error) when (error is FeedException or InputException)
        {
            var wait = job.Kind == FeedKind.PastPrices && job.Failures >= PastRetries
                ? UsualWait(job.Kind)
                : TimeSpan.FromMinutes(RetryMinutes[Math.Min(job.Failures, RetryMinutes.Length - 1)]);
            var next = (error as FeedException)?.NotBefore ?? time.GetUtcNow() + wait;
            return new(next, before.LastSuccess, job.Failures + 1, error.Message);
        }
    }

    private async Task<Fetched> FetchSun(MarketInfo market, SunFeed feed)
    {
        var service = FeedService.Of(feed.Source)!;
        var tomorrow = Schedule.Today(market.Settings, time.GetUtcNow()).AddDays(1);
        var days = await client.Ask(service, OpenMeteo.Call(feed), stopping.Token) is [var series, ..]
            ? SunDays.Of(series, market.Settings, new(tomorrow.AddDays(-OpenMeteo.DaysBack), tomorrow.AddDays(1)))
            : [];
        await feeds.PutRadiation(market.Id, feed, days);
        return days.ContainsKey(tomorrow) || !MarketDay.Exists(market.Settings, tomorrow)
            ? new(HasFetched: true)
            : throw new FeedException(Invariant($"The reply of {service.Name} lacks radiation for {tomorrow:O}."));
    }
}
