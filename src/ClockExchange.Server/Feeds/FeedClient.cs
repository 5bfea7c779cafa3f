using System.Collections.Concurrent;
using System.Net;
using ClockExchange.Series;
using ClockExchange.Server.Feeds.Services;
using NodaTime;

namespace ClockExchange.Server.Feeds;

/// <summary>
/// Asks the services that are switched on, and no other address: it follows no redirect, and no link to another page's host.
/// </summary>
internal sealed class FeedClient(IReadOnlyList<FeedAccess> allowed, TimeProvider time) : IDisposable
{
    public const int ReplyBytes = 8 << 20;
    private const int MostPages = 10;
    private const int LongestMessage = 400;

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);

    /// <summary>
    /// For this long, markets that ask the same share one reply, and a repeated click costs the service nothing.
    /// </summary>
    private static readonly TimeSpan Memory = TimeSpan.FromMinutes(1);

    /// <summary>ENTSO-E's ban for too many requests lasts this long, and it does not say so in its reply.</summary>
    private static readonly TimeSpan UsualPause = TimeSpan.FromMinutes(10);
    private static readonly TimeSpan LongestPause = TimeSpan.FromHours(6);

    private static readonly SeriesLimits Limits = new()
    {
        Bytes = ReplyBytes,
        UnzippedBytes = ReplyBytes,
        DocumentBytes = ReplyBytes,
        DocumentValues = 500_000,
        Intervals = 100_000,
        Gap = 50_000,
    };

    private readonly HttpClient web = Connect(useProxy: true);
    private readonly HttpClient local = Connect(useProxy: false);
    private readonly ConcurrentDictionary<Uri, (DateTimeOffset At, Task<TimeSeries[]> Reply)> recent = [];
    private readonly ConcurrentDictionary<FeedSource, DateTimeOffset> pauses = [];

    public bool HasAny => allowed.Count > 0;

    public static string SwitchedOff(FeedService service) =>
        $"{service.Name} is not switched on. Whoever runs the server does that with --feed {FeedAccess.NameOf(service.Source)}.";

    public bool IsOn(FeedSource source) => source == FeedSource.File || allowed.Any(access => access.Source == source);

    /// <summary>The series of each page of the reply. There is none if the service has not published the values yet.</summary>
    /// <exception cref="FeedException">The service is off, or has failed.</exception>
    public Task<TimeSeries[]> Ask(FeedService service, FeedCall call, CancellationToken stopping)
    {
        var access = allowed.LastOrDefault(each => each.Source == service.Source)
            ?? throw new FeedException(SwitchedOff(service));
        var now = time.GetUtcNow();
        if (pauses.GetValueOrDefault(service.Source) is var until && until > now)
        {
            throw Paused(service, until);
        }

        foreach (var old in recent.Where(each => now - each.Value.At >= Memory))
        {
            recent.TryRemove(old);
        }

        var address = AddressOf(service, call, access);
        return recent.GetOrAdd(address, _ => (now, Pages(service, call, address, access.Key, stopping))).Reply;
    }

    public void Dispose()
    {
        web.Dispose();
        local.Dispose();
    }

    private static HttpClient Connect(bool useProxy) => new(new SocketsHttpHandler
    {
        AllowAutoRedirect = false,
        AutomaticDecompression = DecompressionMethods.All,
        PooledConnectionLifetime = Memory,
        UseCookies = false,
        UseProxy = useProxy,
    })
    {
        DefaultRequestHeaders = { UserAgent = { new("clockx", null) } },
        MaxResponseContentBufferSize = ReplyBytes,
        Timeout = Timeout.InfiniteTimeSpan,
    };

    private static Uri AddressOf(FeedService service, FeedCall call, FeedAccess access)
    {
        var root = access.Address?.AbsoluteUri.TrimEnd('/') ?? service.Address(call, access.Key is not null);
        var query = access.Key is null ? call.Query : [.. call.Query, (service.KeyParameter!, access.Key)];
        return new(
            $"{root}/{call.Path}?{string.Join('&', query.Select(each => $"{each.Name}={Uri.EscapeDataString(each.Value)}"))}");
    }

    private static FeedException Paused(FeedService service, DateTimeOffset until) =>
        new($"{service.Name} has asked for a pause between requests.") { NotBefore = until };

    /// <summary>A service's words are anybody's text, and it may quote the request back.</summary>
    private static FeedException Failure(string message, string? key)
    {
        string[] secrets = key is null ? [] : [key, Uri.EscapeDataString(key)];
        var hidden = secrets.Aggregate(message, (text, secret) => text.Replace(secret, "(key)", StringComparison.Ordinal));
        return new(string.Concat(hidden.Take(LongestMessage).Select(letter => UserText.IsControl(letter) ? ' ' : letter)));
    }

    /// <summary>Reads a reply, or gives null if it is sound but has no values yet.</summary>
    private static TimeSeries? Read(FeedService service, FeedCall call, HttpStatusCode status, byte[] body, string? key)
    {
        if (service.MeansNotYet(status))
        {
            return null;
        }

        var refusal = Invariant($"{service.Name} answered with status {(int)status}") + status switch
        {
            HttpStatusCode.Unauthorized or HttpStatusCode.Forbidden when key is not null => ", so the server's key may be wrong.",
            HttpStatusCode.BadRequest or HttpStatusCode.NotFound => ", so the area or the place may be wrong.",
            _ => ".",
        };
        try
        {
            // ENTSO-E has sent its word that there are no prices yet with status 200, and with 400.
            var series = SeriesReader.Read(
                $"The reply of {service.Name}", body, call.Options with { TimeZone = DateTimeZone.Utc }, service.Quantity,
                Limits);
            return status == HttpStatusCode.OK ? series : throw Failure(refusal, key);
        }
        catch (InputException error) when (error.IsEmptyReply && status is HttpStatusCode.OK or HttpStatusCode.BadRequest)
        {
            return null;
        }
        catch (InputException error)
        {
            var quotesKey = key is not null && body.AsSpan().IndexOf(System.Text.Encoding.UTF8.GetBytes(key)) >= 0;
            var words = error.ServiceMessage is { } said && !quotesKey ? $" It says {Spelling.QuoteLong(said)}." : "";
            throw Failure(status == HttpStatusCode.OK && !quotesKey ? error.Problems[0] : refusal + words, key);
        }
    }

    private async Task<TimeSeries[]> Pages(
        FeedService service, FeedCall call, Uri address, string? key, CancellationToken stopping)
    {
        var pages = new List<TimeSeries>();
        while (pages.Count < MostPages)
        {
            var (status, body) = await Get(service, address, stopping);
            if (Read(service, call, status, body, key) is not { } page || !service.IsFinal(page))
            {
                return [.. pages];
            }

            pages.Add(page);
            if (SeriesReader.NextPage(service.Name, body, Limits) is not { } link)
            {
                return [.. pages];
            }

            // Only the link's query is used, so a reply cannot lead the server anywhere else.
            address = Uri.TryCreate(address, link, out var next)
                ? new(address.GetLeftPart(UriPartial.Path) + next.Query)
                : throw new FeedException($"{service.Name} named a next page that is no address.");
        }

        throw new FeedException($"The reply of {service.Name} has more pages than the limit of {MostPages}.");
    }

    private async Task<(HttpStatusCode Status, byte[] Body)> Get(FeedService service, Uri address, CancellationToken stopping)
    {
        using var patience = new CancellationTokenSource(Patience, time);
        using var either = CancellationTokenSource.CreateLinkedTokenSource(patience.Token, stopping);
        try
        {
            using var reply = await (address.IsLoopback ? local : web).GetAsync(address, either.Token);
            return reply.StatusCode == HttpStatusCode.TooManyRequests
                || (!reply.IsSuccessStatusCode && reply.Headers.RetryAfter is not null)
                ? throw Paused(service, Pause(service, reply))
                : (reply.StatusCode, await reply.Content.ReadAsByteArrayAsync(either.Token));
        }
        catch (OperationCanceledException) when (!stopping.IsCancellationRequested)
        {
            throw new FeedException(Invariant($"{service.Name} did not answer within {Patience.TotalSeconds} seconds."));
        }
        catch (Exception error)
            when (error is HttpRequestException or IOException or InvalidDataException or InvalidOperationException)
        {
            throw new FeedException((error as HttpRequestException)?.HttpRequestError switch
            {
                HttpRequestError.ConfigurationLimitExceeded =>
                    $"The reply of {service.Name} is larger than the limit of {ReplyBytes >> 20} MiB.",
                HttpRequestError.NameResolutionError or HttpRequestError.ConnectionError or HttpRequestError.ProxyTunnelError =>
                    $"{service.Name} cannot be reached.",
                HttpRequestError.SecureConnectionError => $"There is no secure connection to {service.Name}.",
                _ => $"The reply of {service.Name} broke off, or was garbled.",
            });
        }
    }

    private DateTimeOffset Pause(FeedService service, HttpResponseMessage reply)
    {
        var now = time.GetUtcNow();
        var asked = reply.Headers.RetryAfter?.Delta ?? (reply.Headers.RetryAfter?.Date - now) ?? UsualPause;
        return pauses[service.Source] = now.AddTicks(Math.Clamp(asked.Ticks, Memory.Ticks, LongestPause.Ticks));
    }
}
