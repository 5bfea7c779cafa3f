namespace ClockExchange.Protocol;

/// <summary>Repeats a call for as long as the exchange is away or busy. All of a member's calls are safe to repeat.</summary>
public sealed class PatientClient(ExchangeClient client, Action<string> note, CancellationToken cancellation)
{
    /// <summary>How long the exchange is asked to hold a request that waits for news.</summary>
    public const int WaitSeconds = 30;

    private const int LongestPause = 2000;

    /// <summary>A connection that gives up on a request soon after the exchange should have answered it.</summary>
    public static HttpClient Connect(Uri address) => new(new SocketsHttpHandler
    {
        UseProxy = !address.IsLoopback,
        AllowAutoRedirect = false,
        ConnectTimeout = TimeSpan.FromSeconds(10),
    })
    {
        BaseAddress = address,
        Timeout = TimeSpan.FromSeconds(WaitSeconds + 15),
        MaxResponseContentBufferSize = 64 << 20,
    };

    public Task<T> Get<T>(string route) => Repeat(() => client.Get<T>(route));

    public Task<T?> Find<T>(string route)
        where T : class => Repeat(() => client.Find<T>(route));

    public Task<Receipt> Put(string route, object body) => Repeat(() => client.Put<Receipt>(route, body));

    private async Task<T> Repeat<T>(Func<Task<T>> call)
    {
        for (var failures = 0; ; failures++)
        {
            try
            {
                var result = await call();
                if (failures > 0)
                {
                    note("The exchange answers again.");
                }

                return result;
            }
            catch (RefusalException refusal) when (refusal.IsPassing)
            {
                if (failures == 0)
                {
                    note($"{refusal.Message.TrimEnd('.')}. The agent keeps trying.");
                }

                // At random, so that the members of a restarted exchange do not all return at once.
                var pause = Math.Min(50 << Math.Min(failures, 10), LongestPause);
                await Task.Delay(Random.Shared.Next(pause / 2, pause), cancellation);
            }
        }
    }
}
