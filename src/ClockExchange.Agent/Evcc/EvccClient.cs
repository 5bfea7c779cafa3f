using System.Net;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using ClockExchange.Protocol;
using ClockExchange.Series;

namespace ClockExchange.Agent.Evcc;

/// <summary>Asks evcc's optimiser for schedules. Every failure is an <see cref="OptimiserException"/>.</summary>
internal sealed class EvccClient(Uri address, CancellationToken cancellation) : IDisposable
{
    /// <summary>A reply for ten batteries in slots of five minutes has about a hundredth of this.</summary>
    private const int LargestReply = 16 << 20;

    private static readonly JsonSerializerOptions SnakeCase = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        RespectNullableAnnotations = true,
    };

    private readonly HttpClient http = new(new SocketsHttpHandler { UseProxy = !address.IsLoopback, AllowAutoRedirect = false })
    {
        BaseAddress = address,
        Timeout = Timeout.InfiniteTimeSpan,
        MaxResponseContentBufferSize = LargestReply,
    };

    public void Dispose() => http.Dispose();

    /// <summary>A reply that holds a schedule.</summary>
    public async Task<EvccReply> Solve(JsonObject request, DateTimeOffset deadline)
    {
        var (status, content) = await Post(request, deadline);
        var reply = Parse(content);
        if (status != HttpStatusCode.OK)
        {
            var reason = reply?.Message is { } message ? $" {Spelling.Quote(message)}" : "";
            throw new OptimiserException($"evcc's optimiser at {address} answered with status {(int)status}.{reason}")
            {
                Data = { [nameof(HttpStatusCode)] = status },
            };
        }

        // A problem without a solution also gets status 200, with empty lists.
        return reply?.Status switch
        {
            null => throw new OptimiserException($"{address} does not answer like evcc's optimiser."),
            "Optimal" or "Feasible" => reply,
            var other => throw new OptimiserException($"evcc's optimiser found no schedule: it says {Spelling.Quote(other)}."),
        };
    }

    /// <summary>Whether the optimiser refused the request as invalid.</summary>
    public static bool WasRefused(OptimiserException error) => error.Data[nameof(HttpStatusCode)] is HttpStatusCode.BadRequest;

    private static EvccReply? Parse(byte[] content)
    {
        try
        {
            return JsonSerializer.Deserialize<EvccReply>(content, SnakeCase);
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private async Task<(HttpStatusCode Status, byte[] Content)> Post(JsonObject request, DateTimeOffset deadline)
    {
        using var end = Deadlines.EndAfter(deadline, cancellation);
        using var body = new StringContent(request.ToJsonString(), Encoding.UTF8, "application/json");
        try
        {
            using var response = await http.PostAsync("optimize/charge-schedule", body, end.Token);
            return (response.StatusCode, await response.Content.ReadAsByteArrayAsync(end.Token));
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            throw new OptimiserException($"evcc's optimiser at {address} did not reply in time.");
        }
        catch (Exception error) when (error is HttpRequestException or IOException)
        {
            throw new OptimiserException($"No reply from evcc's optimiser at {address}: {error.GetBaseException().Message}");
        }
    }
}

/// <summary>The fields that we read of a result or an error. Energy is in Wh a slot, also where a name says power.</summary>
internal sealed record EvccReply(
    string? Status,
    string? Message,
    double[]? GridImport,
    double[]? GridExport,
    EvccBattery?[]? Batteries,
    EvccViolations? LimitViolations);

internal sealed record EvccBattery(double[]? ChargingPower, double[]? DischargingPower);

internal sealed record EvccViolations(bool GridImportLimitExceeded);
