namespace ClockExchange.Server.Access;

/// <summary>Who may use a route. Whoever holds a token of one market is also kept to that market.</summary>
internal enum Audience
{
    Anyone,
    Member,
    Operator,
    OperatorOfAll,
}

/// <summary>Marks a route that a read-only token may use. All others refuse one.</summary>
internal sealed class OpenToReadOnlyTokens;

internal static class Audiences
{
    public static RouteHandlerBuilder ForReadOnlyTokensToo(this RouteHandlerBuilder route) =>
        route.WithMetadata(new OpenToReadOnlyTokens());

    /// <summary>The token of a request that <see cref="Gate"/> has let through.</summary>
    public static TokenInfo Caller(this HttpContext context) =>
        context.Features.Get<TokenInfo>() ?? throw new InvalidOperationException("This route is not behind the gate.");

    public static Guid Market(this HttpContext context) =>
        context.Caller().Market ?? throw new InvalidOperationException("This route is not kept to members.");

    public static Guid Member(this HttpContext context) =>
        context.Caller().Member ?? throw new InvalidOperationException("This route is not kept to members.");

    /// <summary>The name becomes that of a method in generated clients, so it is kept for good.</summary>
    public static RouteHandlerBuilder For(this RouteHandlerBuilder route, Audience audience, string name, string summary) =>
        route.WithMetadata(audience).WithName(name).WithSummary(summary).WithTags(audience switch
        {
            Audience.Anyone => "Everyone",
            Audience.Member => "Members",
            _ => "Operators",
        });
}
