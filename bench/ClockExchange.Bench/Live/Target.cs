using System.Diagnostics;
using ClockExchange.Protocol;
using ClockExchange.Server.Hosting;
using ClockExchange.Studies;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;

namespace ClockExchange.Bench.Live;

/// <summary>A server under load, in a process of its own: the exchange on a data folder, or else the bare endpoint.</summary>
internal sealed class Target(Process process, Uri address, string token) : IDisposable
{
    public const string Flag = "--target";

    private const string AnyPort = "http://127.0.0.1:0";

    private readonly HttpClient http = new(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = address };

    public string Token => token;

    public long PeakBytes
    {
        get
        {
            process.Refresh();
            return process.PeakWorkingSet64;
        }
    }

    public static async Task<Target> Start(params string[] folder)
    {
        var start = new ProcessStartInfo(Environment.ProcessPath!, ["load", Flag, .. folder])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            Environment = { ["Logging__LogLevel__Default"] = "Warning" },
        };
        var process = Process.Start(start)!;
        return (await process.StandardOutput.ReadLineAsync())?.Split(' ') is [var address, var token]
            ? new(process, new(address), token)
            : throw new InvalidOperationException("The server did not start.");
    }

    /// <summary>The other process. It serves until its input closes, so that it cannot outlive the benchmark.</summary>
    public static async Task Host(string[] args)
    {
        if (args is [var folder])
        {
            var rules = PriceRules.All.ToDictionary(
                rule => rule.Key, rule => (Func<long, IPriceRule>)(seed => rule.Value(new(Seed: seed))));
            var server = await ExchangeServer.Start(new(AnyPort, folder, new(PriceRules.Default, rules)));
            Console.WriteLine($"{server.Addresses[0]} {server.FirstToken}");
        }
        else
        {
            var builder = WebApplication.CreateEmptyBuilder(new());
            builder.WebHost.UseKestrelCore().UseUrls(AnyPort).UseSockets(sockets => sockets.Backlog = 4096);
            builder.Services.AddRoutingCore();
            var app = builder.Build();
            app.MapPut("/api/v1/auctions/{auction}/rounds/{round}/answer", (Answer answer) => TypedResults.NoContent());
            await app.StartAsync();
            Console.WriteLine($"{app.Urls.Single()} none");
        }

        Console.In.ReadToEnd();
    }

    public ExchangeClient As(string bearer) => new(http, bearer, default);

    /// <summary>
    /// Sends a body that is ready, so that the client's own work hides as little as possible of the difference.
    /// </summary>
    public async Task Put(string route, string bearer, byte[] body)
    {
        using var request = new HttpRequestMessage(HttpMethod.Put, "api/v1/" + route) { Content = new ByteArrayContent(body) };
        (request.Headers.Authorization, request.Content.Headers.ContentType) = (new("Bearer", bearer), new("application/json"));
        using var response = await http.SendAsync(request);
        response.EnsureSuccessStatusCode();
    }

    public void Kill()
    {
        process.Kill();
        process.WaitForExit();
    }

    public void Dispose()
    {
        Kill();
        http.Dispose();
        process.Dispose();
    }
}
