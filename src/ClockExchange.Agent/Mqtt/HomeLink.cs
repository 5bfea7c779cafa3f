using System.Threading.Channels;
using ClockExchange.Protocol;
using ClockExchange.Series;

namespace ClockExchange.Agent.Mqtt;

/// <summary>Keeps the home's broker told of prices, schedule and saving. No failure of it holds up a bid.</summary>
internal sealed class HomeLink : IAsyncDisposable
{
    /// <summary>Prices also change without an auction, when the operator or a feed sets them.</summary>
    private static readonly TimeSpan PriceLife = TimeSpan.FromMinutes(30);

    private static readonly TimeSpan RetryPause = TimeSpan.FromSeconds(2);

    /// <summary>A retained charge comes at once. One that is not retained may be worth a short wait.</summary>
    private static readonly TimeSpan ChargeWait = TimeSpan.FromSeconds(5);

    /// <summary>How long the last news may hold up the agent's end.</summary>
    private static readonly TimeSpan LastWait = TimeSpan.FromSeconds(15);

    private readonly Channel<bool> news = Channel.CreateBounded<bool>(1);
    private readonly CancellationTokenSource ending = new();
    private readonly ChargeTopics charges;
    private readonly ExchangeClient exchange;
    private readonly AwardFiles files;
    private readonly TimeProvider time;
    private readonly Action<string> note;
    private readonly HomeTopics topics;
    private readonly Broker broker;
    private Task running = Task.CompletedTask;
    private PriceRate[] import = [];
    private PriceRate[] export = [];
    private DateTimeOffset pricesDue;
    private bool isAway;

    public HomeLink(
        MqttSettings settings,
        Identity member,
        ChargeTopics charges,
        ExchangeClient exchange,
        AwardFiles files,
        TimeProvider time,
        Action<string> note)
    {
        this.charges = charges;
        this.exchange = exchange;
        this.files = files;
        this.time = time;
        this.note = note;
        topics = new(member, settings);
        broker = new(settings, topics.Status, charges, lost: Wake);
    }

    /// <exception cref="InputException">The broker refuses this user.</exception>
    public async Task Start(CancellationToken cancellation)
    {
        await Update(withPrices: true, cancellation);
        running = KeepUp();
        if (!isAway)
        {
            await charges.AllHeard.WaitAsync(ChargeWait, cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    /// <summary>Has everything read and published anew, as after an award.</summary>
    public void Wake() => news.Writer.TryWrite(true);

    /// <summary>Publishes the last news first, since an agent may end right after its award.</summary>
    public async ValueTask DisposeAsync()
    {
        news.Writer.Complete();
        ending.CancelAfter(LastWait);
        await running.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await broker.Leave();
        broker.Dispose();
        ending.Dispose();
    }

    private async Task KeepUp()
    {
        while (await AwaitNews())
        {
            try
            {
                await Update(withPrices: news.Reader.TryRead(out _) || time.GetUtcNow() >= pricesDue, ending.Token);
            }
            catch (InputException refusal)
            {
                Away(refusal.Message);
            }
        }
    }

    /// <summary>Waits for news or the next full minute, at which a slot may begin. False once the agent has ended.</summary>
    private async Task<bool> AwaitNews()
    {
        var toNextMinute = TimeSpan.FromSeconds(60 - time.GetUtcNow().Second);
        using var pause = new CancellationTokenSource(isAway ? RetryPause : toNextMinute, time);
        try
        {
            return await news.Reader.WaitToReadAsync(pause.Token);
        }
        catch (OperationCanceledException)
        {
            return true;
        }
    }

    private async Task Update(bool withPrices, CancellationToken cancellation)
    {
        if (withPrices)
        {
            await FetchPrices(cancellation);
        }

        // The market's date is at most a day from that in UTC.
        var now = time.GetUtcNow();
        var today = DateOnly.FromDateTime(now.UtcDateTime);
        AwardedDay[] days = [.. Enumerable.Range(-2, 5).Select(ahead => files.Read(today.AddDays(ahead))).OfType<AwardedDay>()];
        try
        {
            await broker.Publish(topics.At(now, import, export, days), cancellation);
            if (isAway)
            {
                note("The broker answers again.");
            }

            isAway = false;
        }
        catch (IOException error)
        {
            Away(error.Message);
        }
    }

    private async Task FetchPrices(CancellationToken cancellation)
    {
        try
        {
            import = await exchange.Get<PriceRate[]>("me/tariff?side=import").WaitAsync(cancellation);
            export = await exchange.Get<PriceRate[]>("me/tariff?side=export").WaitAsync(cancellation);
            pricesDue = time.GetUtcNow() + PriceLife;
        }
        catch (RefusalException)
        {
            // The known prices stay good for their slots, and the bidding loop says when the exchange is away.
            pricesDue = time.GetUtcNow().AddMinutes(1);
        }
    }

    private void Away(string reason)
    {
        if (!isAway)
        {
            note($"warning: {reason} The agent bids on, and keeps trying.");
        }

        isAway = true;
    }
}
