using System.Text.Json;
using System.Text.Json.Nodes;
using ClockExchange.Protocol;

namespace ClockExchange.Client;

/// <summary>Calls a live exchange with one token.</summary>
/// <param name="address">The address of the exchange's pages.</param>
/// <param name="token">A member's token, or an operator's.</param>
public sealed class ExchangeConnection(Uri address, string token) : IDisposable
{
    private readonly HttpClient http = PatientClient.Connect(new(address.AbsoluteUri.TrimEnd('/') + "/"));

    /// <summary>Told in plain words what happens while it bids, such as a lost connection or a missed round.</summary>
    public Action<string>? Note { get; init; }

    /// <summary>
    /// Bids in the open auction, or waits for the next. While the exchange is away or busy it keeps trying, until it is cancelled.
    /// </summary>
    /// <param name="prepare">Makes the bidder for the auction. Only its limits, its plan alone and its answers are sent.</param>
    /// <param name="cancellation">Ends the call. Answers that were given stand.</param>
    /// <exception cref="ExchangeException">The exchange refused, or the auction ended without an award.</exception>
    public async Task<LiveAward> BidAsync(Func<LiveTerms, IBidder> prepare, CancellationToken cancellation = default)
    {
        var note = Note ?? (_ => { });
        var exchange = new PatientClient(new(http, token, cancellation), note, cancellation);
        LiveAward? award = null;
        var agent = new BiddingAgent(
            exchange, terms => new BidderOptimiser(prepare(new(terms)), concluded => award = concluded), note);
        try
        {
            await agent.Run(once: true).ConfigureAwait(false);
        }
        catch (RefusalException refusal)
        {
            throw new ExchangeException(refusal);
        }

        return award ?? throw new InvalidOperationException("The auction ended with neither an award nor a refusal.");
    }

    /// <summary>Calls a route once.</summary>
    /// <param name="method">The route's method.</param>
    /// <param name="route">What follows <c>/api/v1/</c>, such as <c>markets</c>.</param>
    /// <param name="body">What to send as JSON: a <see cref="JsonNode"/>, or an object whose names go into camel case.</param>
    /// <param name="cancellation">Ends the call.</param>
    /// <returns>The reply, or null if it is empty.</returns>
    /// <exception cref="ExchangeException">The exchange refused, cannot be reached, or replied with other than JSON.</exception>
    public async Task<JsonNode?> SendAsync(
        HttpMethod method, string route, object? body = null, CancellationToken cancellation = default)
    {
        try
        {
            var reply = await new ExchangeClient(http, token, cancellation).Send(method, route, body).ConfigureAwait(false);
            return reply.Length == 0 ? null : JsonNode.Parse(reply);
        }
        catch (RefusalException refusal)
        {
            throw new ExchangeException(refusal);
        }
        catch (JsonException)
        {
            throw new ExchangeException(new(Refusal.Malformed, $"The reply of {http.BaseAddress} is not one JSON document."));
        }
    }

    /// <inheritdoc/>
    public void Dispose() => http.Dispose();
}
