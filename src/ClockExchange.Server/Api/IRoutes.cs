namespace ClockExchange.Server.Api;

/// <summary>A group of routes under /api/v1. Each route must name its <see cref="Access.Audience"/>.</summary>
internal interface IRoutes
{
    void Map(RouteGroupBuilder api);
}
