using System.Collections.Concurrent;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;

namespace ClockExchange.Server.Tests.Support;

/// <summary>Stands in for an outside service, on a free port of the loopback address.</summary>
internal sealed class MockService : IAsyncDisposable
{
    private readonly WebApplication app;

    private MockService(Func<MockRequest, MockReply> reply)
    {
        Reply = reply;
        var builder = WebApplication.CreateEmptyBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        app = builder.Build();
        app.Run(Answer);
    }

    public Func<MockRequest, MockReply> Reply { get; set; }

    public ConcurrentQueue<MockRequest> Requests { get; } = new();

    public string Url => app.Urls.Single();

    public static async Task<MockService> Start(Func<MockRequest, MockReply> reply)
    {
        var service = new MockService(reply);
        await service.app.StartAsync(Exchange.Cancellation);
        return service;
    }

    public ValueTask DisposeAsync() => app.DisposeAsync();

    private async Task Answer(HttpContext context)
    {
        using var reader = new StreamReader(context.Request.Body);
        var request = new MockRequest(
            context.Request.Path,
            context.Request.Query.ToDictionary(field => field.Key, field => field.Value.ToString()),
            context.Request.Headers.ToDictionary(field => field.Key, field => field.Value.ToString()),
            await reader.ReadToEndAsync(context.RequestAborted));
        Requests.Enqueue(request);
        var reply = Reply(request);
        await Task.Delay(reply.Delay, context.RequestAborted);
        context.Response.StatusCode = reply.Status;
        if (reply.Header is var (name, value))
        {
            context.Response.Headers[name] = value;
        }

        await context.Response.WriteAsync(reply.Body, context.RequestAborted);
    }
}

internal sealed record MockRequest(string Path, Dictionary<string, string> Query, Dictionary<string, string> Headers, string Body);

internal sealed record MockReply(string Body, int Status = 200, (string Name, string Value)? Header = null, TimeSpan Delay = default);
