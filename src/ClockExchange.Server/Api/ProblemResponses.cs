using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.RegularExpressions;
using ClockExchange.Server.Hosting;
using ClockExchange.Server.Storage;
using Microsoft.AspNetCore.Http.Metadata;
using Microsoft.AspNetCore.WebUtilities;

namespace ClockExchange.Server.Api;

/// <summary>Why a request was refused, as RFC 9457 problem details with a code for programs.</summary>
internal sealed record Problem(string Title, int Status, Refusal Code, string Detail);

/// <summary>Gives every failure the same form.</summary>
internal sealed partial class ProblemResponses(ExchangeMetrics metrics, ILogger<ProblemResponses> log) : IMiddleware
{
    public const string ContentType = "application/problem+json";

    // People read these at a terminal, so quotes and accents stay as they are. Control characters are still escaped.
    private static readonly JsonSerializerOptions Legible =
        new(Wire.Strict) { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public async Task InvokeAsync(HttpContext context, RequestDelegate next)
    {
        try
        {
            await next(context);
            if (context.Response is { HasStarted: false, StatusCode: >= 400 and var status })
            {
                await Write(context, status, Bare(status));
            }
        }
        catch (Exception) when (context.RequestAborted.IsCancellationRequested)
        {
            // Nobody is left to tell.
        }
        catch (Exception error) when (!context.Response.HasStarted)
        {
            var refusal = Explain(error, context.GetEndpoint()?.Metadata.GetMetadata<IAcceptsMetadata>()?.RequestType);
            if (refusal is null || Database.IsFailure(error))
            {
                log.RequestFailed((context.GetEndpoint() as RouteEndpoint)?.RoutePattern.RawText, error);
            }

            await Write(
                context,
                (error as BadHttpRequestException)?.StatusCode ?? refusal?.Status ?? StatusCodes.Status500InternalServerError,
                refusal ?? new(Refusal.Unavailable, "The server failed. Its log has the cause."));
        }
    }

    private static RefusalException? Explain(Exception error, Type? body) => error switch
    {
        RefusalException refusal => refusal,
        BadHttpRequestException { InnerException: JsonException json } =>
            new(Refusal.Malformed, $"The body is wrong {Wire.Explain(json, body)}"),
        BadHttpRequestException { StatusCode: StatusCodes.Status400BadRequest } => new(
            Refusal.Malformed,
            error.Message.Contains("body", StringComparison.Ordinal)
                ? "This route needs a JSON body."
                : ParameterType().Replace(error.Message, "'$1'")),
        BadHttpRequestException bad => Bare(bad.StatusCode),
        OperationCanceledException => new(Refusal.Unavailable, "The server is shutting down. Send the same request again."),
        _ when Database.IsFailure(error) => new(Refusal.Unavailable, "The database has failed. Send the same request again."),
        _ => null,
    };

    private static RefusalException Bare(int status) => status switch
    {
        StatusCodes.Status404NotFound => new(Refusal.NotFound, "There is no such route. /openapi/v1.json lists them all."),
        StatusCodes.Status405MethodNotAllowed => new(Refusal.Malformed, "This route does not take this method."),
        StatusCodes.Status413PayloadTooLarge => new(
            Refusal.TooLarge,
            $"A body has at most {ServerLimits.BodyBytes >> 20} MiB, or {ServerLimits.ReadingsBytes >> 20} MiB of readings. "
                + $"A meter file has at most {ServerLimits.MeterFileBytes >> 20} MiB, "
                + $"and a list of members {ServerLimits.MemberFileBytes >> 20}."),
        StatusCodes.Status415UnsupportedMediaType =>
            new(Refusal.Malformed, "Send the body in UTF-8, with 'Content-Type: application/json'."),
        _ => new(Refusal.Malformed, "The request is malformed."),
    };

    [GeneratedRegex("\"[\\w<>]+ (\\w+)\"")]
    private static partial Regex ParameterType();

    private Task Write(HttpContext context, int status, RefusalException refusal)
    {
        metrics.Refused(refusal.Code);
        context.Response.StatusCode = status;
        if (refusal.Code == Refusal.Unauthenticated)
        {
            context.Response.Headers.WWWAuthenticate = "Bearer";
        }
        else if (refusal.IsPassing)
        {
            context.Response.Headers.RetryAfter = "1";
        }

        return context.Response.WriteAsJsonAsync(
            new Problem(ReasonPhrases.GetReasonPhrase(status), status, refusal.Code, refusal.Message), Legible, ContentType);
    }
}
