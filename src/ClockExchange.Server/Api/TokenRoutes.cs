using ClockExchange.Server.Access;
using ClockExchange.Server.Storage;
using Microsoft.AspNetCore.Http.HttpResults;

namespace ClockExchange.Server.Api;

/// <summary>Who holds a token, and making and revoking them.</summary>
internal sealed class TokenRoutes(Tokens tokens, TokenStore store, MarketStore markets, MemberStore members) : IRoutes
{
    public void Map(RouteGroupBuilder api)
    {
        api.MapGet("/me", (Delegate)Identify).For(Audience.Anyone, "getIdentity", "Tell whose token this is.")
            .ForReadOnlyTokensToo();
        api.MapGet("/tokens", List)
            .For(Audience.Operator, "listTokens", "List the valid tokens of a market, or those of the operators of all.");
        api.MapPost("/tokens", Issue).For(Audience.Operator, "createToken", "Make a token.");
        api.MapDelete("/tokens/{token:guid}", Revoke).For(Audience.Operator, "revokeToken", "Revoke a token, named by its id.");
    }

    private static Guid? Reachable(HttpContext context, Guid? market) => context.Caller().Market is not { } own || own == market
        ? market
        : throw new RefusalException(Refusal.Forbidden, "The operator of one market manages only the tokens of that market.");

    private async Task<Identity> Identify(HttpContext context)
    {
        var caller = context.Caller();
        var market = caller.Market is { } id ? await markets.Get(id) : null;
        var member = market is not null && caller.Member is { } own ? await members.Get(market.Id, own) : null;
        var settings = market?.Settings;
        return new(caller.Id, caller.Market, settings?.Name, caller.Member, member?.Name, settings?.Currency, settings?.TimeZone);
    }

    private Task<TokenInfo[]> List(Guid? market, HttpContext context) =>
        store.List(Reachable(context, market ?? context.Caller().Market));

    private async Task<Created<TokenInfo>> Issue(TokenRequest request, HttpContext context)
    {
        Require.That(request is not { Market: null, Member: not null }, "A member's token needs its market too.");
        Require.That(request is not { ReadOnly: true, Member: null }, "Only a member's token can be read-only.");
        if (Reachable(context, request.Market) is { } market)
        {
            await (request.Member is { } member ? members.Get(market, member) : (Task)markets.Get(market));
        }

        return TypedResults.Created((string?)null, await tokens.Issue(request.Market, request.Member, request.ReadOnly));
    }

    private async Task<NoContent> Revoke(Guid token, HttpContext context)
    {
        _ = Reachable(context, Require.Found(await store.Find(token), "token").Market);
        await store.Revoke(token);
        tokens.Forget();
        return TypedResults.NoContent();
    }
}
