using System.Text.Json;
using ClockExchange.Cli.Live;
using ClockExchange.Server.Hosting;
using ClockExchange.Server.Retention;
using ClockExchange.Server.Running;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace ClockExchange.Server.Tests.Support;

/// <summary>A server in this process, on a free port of the loopback address and with a data folder of its own.</summary>
internal sealed class Exchange : IAsyncDisposable
{
    private readonly Action<IServiceCollection>? replace;

    private Exchange(Action<IServiceCollection>? replace) => this.replace = replace;

    public static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    public TempFolder Folder { get; } = new();

    public LogLines Log { get; } = new();

    public ExchangeServer Server { get; private set; } = null!;

    public HttpClient Http { get; private set; } = null!;

    public string Token { get; private set; } = "";

    /// <summary>The database of the next start, in place of the data folder.</summary>
    public string? Postgres { get; set; }

    /// <summary>After how many days the next start archives auctions.</summary>
    public int? ArchiveAfterDays { get; set; }

    public string Url => Http.BaseAddress!.ToString();

    public ExchangeClient Operator => As(Token);

    public static Task<Exchange> Start(Action<IServiceCollection>? replace = null, string? postgres = null) =>
        new Exchange(replace) { Postgres = postgres }.Begin();

    /// <summary>On a PostgreSQL database, or with null on its data folder.</summary>
    public static Task<Exchange> Start(string? postgres) => new Exchange(null) { Postgres = postgres }.Begin();

    public static Task<Exchange> Start(TimeProvider time) => Start(services => services.AddSingleton(time));

    public static Task<Exchange> Start(Func<long, IPriceRule> rule) => Start(services =>
        services.AddSingleton(new RuleBook("cce", new Dictionary<string, Func<long, IPriceRule>> { ["cce"] = rule })));

    public static HttpClient Connect(Uri address) => new(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = address };

    /// <summary>Requires a refusal with this code, whose reason holds these words.</summary>
    public static async Task Refused(Refusal code, string reason, Task call)
    {
        var refusal = await Assert.ThrowsAsync<RefusalException>(() => call);
        Assert.Contains(reason, refusal.Message, StringComparison.Ordinal);
        Assert.Equal(code, refusal.Code);
    }

    public ExchangeClient As(string token) => new(Http, token, Cancellation);

    /// <summary>Sends a file as the operator.</summary>
    public async Task<T> Upload<T>(string route, byte[] file, string type = "application/octet-stream")
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, $"api/v1/{route}") { Content = new ByteArrayContent(file) };
        request.Headers.Authorization = new("Bearer", Token);
        request.Content.Headers.TryAddWithoutValidation("Content-Type", type);
        using var response = await Http.SendAsync(request, Cancellation);
        var body = JsonElement.Parse(await response.Content.ReadAsByteArrayAsync(Cancellation));
        return response.IsSuccessStatusCode
            ? body.Deserialize<T>(Wire.Strict)!
            : throw new RefusalException(body.GetProperty("code").Deserialize<Refusal>(Wire.Strict), body.Text("detail"));
    }

    /// <summary>Packs and archives what is due, without waiting for the server to.</summary>
    public async Task Tidy()
    {
        using var housekeeper = ActivatorUtilities.CreateInstance<Housekeeper>(Server.Services);
        await housekeeper.Sweep(Cancellation);
    }

    public Task Restart(Action? meanwhile = null) => Restart(() => Task.Run(() => meanwhile?.Invoke()));

    public async Task Restart(Func<Task> meanwhile)
    {
        await Server.DisposeAsync();
        await meanwhile();
        await Listen(Url);
    }

    public async ValueTask DisposeAsync()
    {
        await Server.DisposeAsync();
        Http.Dispose();
        Folder.Dispose();
    }

    private async Task<Exchange> Begin()
    {
        await Listen("http://127.0.0.1:0");
        Http = Connect(Server.Addresses[0]);
        Token = Server.FirstToken!;
        return this;
    }

    private async Task Listen(string url) => Server = await ExchangeServer.Start(new(url, Folder["data"], LiveWork.Rules())
    {
        Postgres = Postgres,
        ArchiveAfterDays = ArchiveAfterDays,
        Replace = services =>
        {
            services.AddLogging(logging => logging.ClearProviders().AddProvider(Log));
            replace?.Invoke(services);
        },
    });
}
