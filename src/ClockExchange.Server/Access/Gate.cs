using System.Collections.Concurrent;
using System.Threading.RateLimiting;
using ClockExchange.Server.Storage;

namespace ClockExchange.Server.Access;

/// <summary>
/// Stands before every route of the API, and before its body is read: the token, then the rate, then the right to the route.
/// The token comes only from a header, which no other site can make a browser send.
/// </summary>
internal sealed class Gate(Tokens tokens, AuctionStore auctions) : IMiddleware, IDisposable
{
    private const string Scheme = "Bearer ";
    private const int RememberedAuctions = 100_000;

    private readonly ConcurrentDictionary<Guid, Guid> marketOfAuction = new();
    private readonly PartitionedRateLimiter<HttpContext> limiter = PartitionedRateLimiter.Create<HttpContext, object>(Allowance);

    public async Task InvokeAsync(HttpContext context, RequestDelegate next)
    {
        if (context.Request.Path.StartsWithSegments("/api"))
        {
            var caller = await Recognise(context);
            context.Features.Set(caller);
            using var permit = limiter.AttemptAcquire(context);
            if (!permit.IsAcquired || caller is null)
            {
                throw permit.IsAcquired ? Unknown() : TooMany();
            }

            await Authorise(context, caller);
        }
        else if (context.Request.Path.StartsWithSegments("/invitations"))
        {
            using var permit = limiter.AttemptAcquire(context);
            if (!permit.IsAcquired)
            {
                throw TooMany();
            }
        }

        await next(context);
    }

    /// <summary>Refuses a request whose token was revoked after it had been let through.</summary>
    public async ValueTask Confirm(HttpContext context) => _ = await Recognise(context) ?? throw Unknown();

    public void Dispose() => limiter.Dispose();

    private static RefusalException Unknown() =>
        new(Refusal.Unauthenticated, "Send a valid token as 'Authorization: Bearer TOKEN'.");

    private static RefusalException TooMany() =>
        new(Refusal.TooManyRequests, "Too many requests. Wait a second, and send it again.");

    private static RateLimitPartition<object> Allowance(HttpContext context)
    {
        var caller = context.Features.Get<TokenInfo>();
        var rate = caller is { Member: null } ? ServerLimits.OperatorRate : ServerLimits.MemberRate;
        var sender = caller?.Id ?? (object?)context.Connection.RemoteIpAddress ?? "";
        return RateLimitPartition.GetTokenBucketLimiter(sender, _ => new()
        {
            TokenLimit = rate * ServerLimits.BurstSeconds,
            TokensPerPeriod = rate,
            ReplenishmentPeriod = TimeSpan.FromSeconds(1),
        });
    }

    private static Guid? RouteId(HttpContext context, string name) =>
        context.Request.RouteValues[name] is string text ? Guid.Parse(text) : null;

    private ValueTask<TokenInfo?> Recognise(HttpContext context) =>
        context.Request.Headers.Authorization.ToString() is var header
            && header.StartsWith(Scheme, StringComparison.OrdinalIgnoreCase)
            ? tokens.Recognise(header[Scheme.Length..].Trim())
            : default;

    private async ValueTask Authorise(HttpContext context, TokenInfo caller)
    {
        // What is no route gets the router's own 404, 405 or 415.
        if (context.GetEndpoint() is not RouteEndpoint route)
        {
            return;
        }

        if (caller.ReadOnly && route.Metadata.GetMetadata<OpenToReadOnlyTokens>() is null)
        {
            throw new RefusalException(Refusal.Forbidden, "This token can only read its member's prices.");
        }

        var objection = route.Metadata.OfType<Audience>().Single() switch
        {
            Audience.Member when caller.Member is null => "a member",
            Audience.Operator when caller.Member is not null => "an operator",
            Audience.OperatorOfAll when caller.Market is not null => "the operator of all markets",
            _ => null,
        };
        if (objection is not null)
        {
            throw new RefusalException(Refusal.Forbidden, $"This needs the token of {objection}.");
        }

        var (auction, market) = (RouteId(context, "auction"), RouteId(context, "market"));
        market = auction is { } id ? await MarketOf(id) : market;
        if (market is not null && caller.Market is not null && market != caller.Market)
        {
            throw new RefusalException(Refusal.NotFound, $"There is no such {(auction is null ? "market" : "auction")}.");
        }
    }

    private async ValueTask<Guid> MarketOf(Guid auction)
    {
        if (marketOfAuction.TryGetValue(auction, out var market))
        {
            return market;
        }

        if (marketOfAuction.Count >= RememberedAuctions)
        {
            marketOfAuction.Clear();
        }

        return marketOfAuction[auction] = Require.Found(await auctions.Find(auction), "auction").Market;
    }
}
