using System.Net;
using System.Net.Http.Headers;
using System.Text.Json;

namespace ClockExchange.Protocol;

/// <summary>
/// Calls the API with one token. Every failure is a <see cref="RefusalException"/>, a lost connection included.
/// </summary>
/// <param name="http">Its base address is that of the exchange.</param>
/// <param name="token">The bearer token.</param>
/// <param name="cancellation">Ends every call.</param>
public sealed class ExchangeClient(HttpClient http, string token, CancellationToken cancellation)
{
    public async Task<T> Get<T>(string route) => Read<T>(await Send(HttpMethod.Get, route));

    /// <summary>Gets what may not be there yet.</summary>
    public async Task<T?> Find<T>(string route)
        where T : class => await Send(HttpMethod.Get, route) is [_, ..] body ? Read<T>(body) : null;

    public async Task<T> Post<T>(string route, object? body = null) => Read<T>(await Send(HttpMethod.Post, route, body));

    public async Task<T> Put<T>(string route, object body) => Read<T>(await Send(HttpMethod.Put, route, body));

    public async Task<byte[]> Send(HttpMethod method, string route, object? body = null)
    {
        using var request = new HttpRequestMessage(method, "api/v1/" + route);
        request.Headers.Authorization = new("Bearer", token);
        if (body is not null)
        {
            request.Content = new ByteArrayContent(JsonSerializer.SerializeToUtf8Bytes(body, Wire.Tolerant));
            request.Content.Headers.ContentType = new MediaTypeHeaderValue("application/json");
        }

        try
        {
            using var response = await http.SendAsync(request, cancellation);
            var content = await response.Content.ReadAsByteArrayAsync(cancellation);
            return response.IsSuccessStatusCode ? content : throw Refused(response.StatusCode, content);
        }
        catch (Exception error) when (error is HttpRequestException or IOException or System.Net.Sockets.SocketException
            || (error is OperationCanceledException && !cancellation.IsCancellationRequested))
        {
            throw new RefusalException(
                Refusal.Unavailable, $"No answer from {http.BaseAddress}: {error.GetBaseException().Message}");
        }
    }

    private T Read<T>(byte[] content) =>
        Parse<T>(content)
            ?? throw new RefusalException(Refusal.Malformed, $"{http.BaseAddress} does not answer like an exchange.");

    private RefusalException Refused(HttpStatusCode status, byte[] content) => Parse<ProblemReply>(content) is { } problem
        ? new(problem.Code, problem.Detail)
        : new(
            (int)status is >= 500 or 408 or 429 ? Refusal.Unavailable : Refusal.Malformed,
            $"{http.BaseAddress} answered with status {(int)status}.");

    private static T? Parse<T>(byte[] content)
    {
        try
        {
            return JsonSerializer.Deserialize<T>(content, Wire.Tolerant);
        }
        catch (JsonException)
        {
            return default;
        }
    }

    private sealed record ProblemReply(Refusal Code, string Detail);
}
