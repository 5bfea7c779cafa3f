using ClockExchange.Server.Access;
using ClockExchange.Server.Api;
using ClockExchange.Server.Storage;
using Microsoft.AspNetCore.Http.HttpResults;

namespace ClockExchange.Server.Homes;

/// <summary>What a home's own controller reads, and the token that it needs for that.</summary>
internal sealed class HomeRoutes(MemberPrices prices, Tokens tokens, TokenStore store) : IRoutes
{
    public void Map(RouteGroupBuilder api)
    {
        api.MapGet("/me/tariff", Rates)
            .For(Audience.Member, "getOwnPrices", "Read your import or export prices from today on, as evcc takes them.")
            .ForReadOnlyTokensToo();
        api.MapPost("/me/tariff-token", (Delegate)Issue)
            .For(Audience.Member, "createTariffToken", "Make a token that can only read your prices, in place of any earlier one.");
        api.MapDelete("/me/tariff-token", (Delegate)Revoke)
            .For(Audience.Member, "revokeTariffToken", "Revoke your read-only token.");
    }

    private Task<PriceRate[]> Rates(string? side, HttpContext context)
    {
        Require.That(side is null or "import" or "export", "side must be import or export.");
        return prices.FromToday(context.Caller().Market!.Value, context.Member(), isExport: side == "export");
    }

    private async Task<Created<TokenInfo>> Issue(HttpContext context)
    {
        var (token, hash) = tokens.Make(context.Caller().Market, context.Member());
        token = token with { ReadOnly = true };
        await store.ReplaceReadOnly(context.Caller(), TokenStore.Row(token, hash));
        tokens.Forget();
        return TypedResults.Created((string?)null, token);
    }

    private async Task<NoContent> Revoke(HttpContext context)
    {
        await store.ReplaceReadOnly(context.Caller(), replacement: null);
        tokens.Forget();
        return TypedResults.NoContent();
    }
}
